/** Pages rendered on the server, with Turbo Drive as their router. */
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

const TURBO = readFileSync("node_modules/@hotwired/turbo/dist/turbo.es2017-esm.js");
const TITLES = { "/own": "Own", "/none": "None", "/p/7": "Product 7", "/p/8": "Product 8" };

function page(path) {
  const url = `https://www.example.com${path}`;
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><link rel="icon" href="data:,">
    <title>${TITLES[path]}</title>
    ${path === "/none" ? "" : `<link rel="canonical" href="${url}">`}
    ${path.startsWith("/p/") ? `<meta property="og:url" content="${url}">` : ""}
    <script type="module">
      import "/turbo.js";
      document.addEventListener("click", ({ target }) => target.id === "count" && target.textContent++);
      window.ready = true;
    </script></head>
    <body><nav>${Object.keys(TITLES)
      .map((to) => `<a href="${to}">${to}</a>`)
      .join(" ")}</nav>
    <button id="count">0</button><main><h1>${TITLES[path]}</h1></main></body></html>`;
}

createServer((request, response) => {
  const [path] = request.url.split("?");
  if (path === "/turbo.js") response.writeHead(200, { "content-type": "text/javascript" }).end(TURBO);
  else if (path in TITLES) response.writeHead(200, { "content-type": "text/html" }).end(page(path));
  else response.writeHead(404).end();
}).listen(process.env.PORT, "127.0.0.1");
