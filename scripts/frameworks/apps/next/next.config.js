module.exports = {
  experimental: { cpus: 1 },
  rewrites: async () => [{ source: "/p/:id", destination: "/products/:id" }],
};
