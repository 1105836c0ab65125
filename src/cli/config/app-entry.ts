/** The entry file that `init` proposes for an app, and the `assets` keys that go with it. */
import { runsFirstOnPages } from "./assets.ts";
import type { Table } from "./environment.ts";
import type { Framework } from "./frameworks.ts";

export interface AppEntry {
  code: string;
  /** The keys to add to `assets`. Missing if it stays as it is. */
  assets?: Table;
  /** The app's static pages will get no canonical. */
  leavesStaticPages?: boolean;
}

/** The text of a regular expression that matches the same paths as a list in `run_worker_first`. */
function expressionFor(patterns: string[]): string {
  const anyOf = (list: string[]): string =>
    list.map((pattern) => pattern.replace(/[\\/^$.+?()[\]{}|]/g, "\\$&").replaceAll("*", ".*")).join("|");
  const listed = patterns.filter((pattern) => !pattern.startsWith("!"));
  const exempt = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  return `/^${exempt.length > 0 ? `(?!(?:${anyOf(exempt)})$)` : ""}(?:${anyOf(listed)})$/`;
}

/**
 * Once the Worker runs first, it must serve the assets itself. Leaving that to the app changes the site:
 * Astro then ignores `_redirects`, and serves `/a`, `/a/` and `/a.html` without a redirect.
 * The paths that already reached the app first still do, because it may guard them with a login.
 */
function assetsFirst(binding: string, appPatterns: string[]): string {
  const isRead = 'request.method === "GET" || request.method === "HEAD"';
  const condition =
    appPatterns.length === 0
      ? `    if (${isRead}) {`
      : `    const isForApp = ${expressionFor(appPatterns)}.test(new URL(request.url).pathname);
    if (!isForApp && (${isRead})) {`;
  return `export default withCanonical({
  ...app,
  async fetch(request, env, ctx) {
    // Static assets and _redirects come before the app, as Cloudflare would serve them.
${condition}
      const asset = await env.${binding}.fetch(request);
      if (asset.status !== 404) return asset;
    }
    return app.fetch(request, env, ctx);
  },
});`;
}

/** `specifier` is how the new entry imports the app. `assets` is missing if the app has none. */
export function appEntry(
  specifier: string,
  assets: Table | undefined,
  framework: Framework | undefined,
): AppEntry {
  const from = JSON.stringify(specifier);
  const imports = `import { withCanonical } from "edge-canonical";\nimport app from ${from};\n\n`;
  // Durable Objects and Workflows must stay exports of the entry. An adapter's own entry has none.
  const isAdapters = framework !== undefined && specifier.endsWith(framework.main);
  const start = isAdapters ? imports : `${imports}export * from ${from};\n`;
  const plain = `${start}export default withCanonical(app);`;
  if (!assets || runsFirstOnPages(assets.run_worker_first, "")) return { code: plain };

  const appPatterns = Array.isArray(assets.run_worker_first) ? assets.run_worker_first.map(String) : [];
  // There the assets answer every path, so without a list the app would never be reached.
  if (assets.not_found_handling === "single-page-application" && appPatterns.length === 0)
    return { code: plain, leavesStaticPages: true };
  const binding = typeof assets.binding === "string" ? assets.binding : "ASSETS";
  const exemptsBundles = framework && appPatterns.length === 0;
  return {
    code: start + assetsFirst(binding, appPatterns),
    assets: { binding, run_worker_first: exemptsBundles ? ["/*", `!${framework.bundles}`] : true },
  };
}
