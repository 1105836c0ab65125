/** The real Worker on workerd. Requests go to its own socket, past Miniflare's entry Worker. */
import { afterAll, beforeAll, beforeEach } from "vitest";
import { COMPATIBILITY, startWorkerd, workerScript } from "../../src/cli/workerd/local-worker.ts";
import { open, send, startOrigin } from "./http.js";

export const SITE = "https://example.com";

/** `workers` maps a name to Miniflare's options for it, with `settings` for its CANONICAL var. */
export async function startWorkers(workers, shared = {}) {
  const script = await workerScript();
  const logs = [];
  const miniflare = await startWorkerd({
    ...shared,
    handleStructuredLogs: ({ message }) => logs.push(message),
    workers: Object.entries(workers).map(([name, { settings, ...options }]) => ({
      name,
      modules: true,
      script,
      ...COMPATIBILITY,
      bindings: settings === undefined ? {} : { CANONICAL: settings },
      unsafeDirectSockets: [{ port: 0 }],
      ...options,
    })),
  });
  const started = { miniflare, logs, close: () => miniflare.dispose() };
  for (const name of Object.keys(workers)) {
    const url = await miniflare.unsafeGetDirectURL(name);
    started[name] = { url, send: (...args) => send(url, ...args), open: (...args) => open(url, ...args) };
  }
  return started;
}

/** The `reason` of each line that the product logged. */
export function reasonsIn(logs) {
  return logs.flatMap((line) => /source: 'edge-canonical',\s+reason: '([\w-]+)'/.exec(line)?.[1] ?? []);
}

/**
 * One origin for a test file, with a Worker in front for each entry of `settings`, which add to
 * `site` and `origin`. `extra` gives more Miniflare options by name, and may name more Workers.
 */
export function useSite(settings, extra = () => ({})) {
  const site = {};
  beforeAll(async () => {
    site.origin = await startOrigin();
    const workers = await extra(site.origin);
    for (const [name, own] of Object.entries(settings)) {
      workers[name] = {
        settings: JSON.parse(JSON.stringify({ site: SITE, origin: site.origin.url, ...own })),
        ...workers[name],
      };
    }
    Object.assign(site, await startWorkers(workers));
  });
  beforeEach(() => {
    site.origin.requests.length = 0;
    site.logs.length = 0;
  });
  afterAll(async () => {
    site.origin?.close();
    await site.close?.();
  });
  return site;
}
