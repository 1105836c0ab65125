export default {
  compatibilityDate: "2026-11-01",
  telemetry: false,
  devtools: { enabled: false },
  sourcemap: false,
  app: { head: { link: [{ rel: "icon", href: "data:," }] } },
};
