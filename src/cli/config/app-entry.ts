/** The entry file that `init` proposes for an app, and the `assets` keys that go with it. */
import { expressionFor, runsFirstOnPages } from "./assets.ts";
import type { Table } from "./environment.ts";
import type { Framework } from "./frameworks.ts";

export interface AppEntry {
  code: string;
  /** The keys to add to `assets`. Missing if it stays as it is. */
  assets?: Table;
  /** The app's static pages will get no canonical. */
  leavesStaticPages?: boolean;
}

/**
 * Once the Worker runs first, it must serve the assets itself. Leaving that to the app changes the site:
 * Astro then ignores `_redirects`, and serves `/a`, `/a/` and `/a.html` without a redirect.
 * The paths that already reached the app first still do, because it may guard them with a login.
 */
function assetsFirst(binding: string, appPatterns: string[], has404Page: boolean): string {
  const isRead = 'request.method === "GET" || request.method === "HEAD"';
  const condition =
    appPatterns.length === 0
      ? `    if (${isRead}) {`
      : `    const isForApp = ${expressionFor(appPatterns)}.test(new URL(request.url).pathname);
    if (!isForApp && (${isRead})) {`;
  // With a list and a 404 page, Cloudflare never sends the other paths to the app.
  const answer = has404Page
    ? `return env.${binding}.fetch(request);`
    : `const asset = await env.${binding}.fetch(request);
      if (asset.status !== 404) return asset;`;
  return `export default withCanonical({
  ...app,
  async fetch(request, env, ctx) {
    // Static assets and _redirects come before the app, as Cloudflare would serve them.
${condition}
      ${answer}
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
  // Durable Objects and Workflows must stay exports of the entry.
  const start = `import { withCanonical } from "edge-canonical";\nimport app from ${from};\n\nexport * from ${from};\n`;
  const plain = `${start}export default withCanonical(app);`;
  if (!assets || framework?.servesAllPages || runsFirstOnPages(assets.run_worker_first, ""))
    return { code: plain };

  const appPatterns = Array.isArray(assets.run_worker_first) ? assets.run_worker_first.map(String) : [];
  // A framework serves its own 404 page.
  const has404Page = assets.not_found_handling === "404-page" && !framework;
  const answersEveryPath = has404Page || assets.not_found_handling === "single-page-application";
  // Without a list, the entry could not tell the app's paths from those that the assets answer.
  if (answersEveryPath && appPatterns.length === 0) return { code: plain, leavesStaticPages: true };
  const binding = typeof assets.binding === "string" ? assets.binding : "ASSETS";
  const exemptsBundles = framework?.bundles && appPatterns.length === 0;
  return {
    code: start + assetsFirst(binding, appPatterns, has404Page),
    assets: { binding, run_worker_first: exemptsBundles ? ["/*", `!${framework.bundles}`] : true },
  };
}
