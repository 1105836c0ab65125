/** What the tests of `audit` and `inspect` share. */
import { onTestFinished } from "vitest";
import { scratch, wranglerToml } from "./cli.js";
import { inProcess } from "./in-process.js";
import { SITE, startWorkers } from "./worker.js";

export const NOINDEX = '<meta name="robots" content="noindex">';
export const SHELL =
  '<!doctype html><html><head><title>App</title><script type="module" src="/main.js"></script></head><body><div id="root"></div></body></html>';

export const alternate = (language, href) => `<link rel="alternate" hreflang="${language}" href="${href}">`;
export const xml = (root, item, urls) => ({
  headers: { "content-type": "application/xml" },
  body: `<?xml version="1.0"?><${root}>${urls.map((url) => `<${item}><loc>${url}</loc></${item}>`).join("")}</${root}>`,
});

export const audit = (site, args = [], folder = scratch()) =>
  inProcess(folder, ["audit", site.url, "--json", ...args]);
export const withSettings = (settings) => scratch({ "wrangler.toml": wranglerToml(settings) });
export const preview = (site, settings, args = []) =>
  audit(site, ["--preview", ...args], withSettings(settings));
export const lastLine = ({ stdout }) => stdout.trimEnd().split("\n").at(-1);

/** `site` with the real Worker in front. */
export async function deployed(site, settings = {}) {
  const { live, close } = await startWorkers({
    live: { settings: { site: SITE, origin: site.url, ...settings } },
  });
  onTestFinished(close);
  return { url: new URL(live.url).origin };
}
