import cloudflare from "@astrojs/cloudflare";
export default {
  site: "https://www.example.com",
  output: "server",
  adapter: cloudflare({ imageService: "passthrough", inspectorPort: false, prerenderEnvironment: "node" }),
};
