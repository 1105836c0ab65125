/** Gets pages through the real Worker on local workerd. The crawler's client makes each of its fetches. */
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { configFor } from "../../settings/hosts.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Loaded } from "../config/project.ts";
import type { HttpClient } from "../fetch/client.ts";
import { BODILESS, type Fetched, TRANSFER_HEADER } from "../fetch/http.ts";
import { localStorageOf } from "../overrides/local.ts";
import type { Scope } from "../url/scope.ts";
import { COMPATIBILITY, startWorkerd, workerScript } from "../workerd/local-worker.ts";
import type { PageResponse, PageSource } from "./page-source.ts";

/** The Worker's first fetch for a page is the page's own. A later one checks where it would redirect. */
interface OriginFetch {
  first?: Promise<Fetched>;
}

/** The Worker passes it on, which tells which page a fetch is for. The site never sees it. */
const PAGE_ID_HEADER = "canonical-preview";

/** The previewed host's settings, with the given URL as `origin`. `debug` makes the Worker give its reasons. */
function previewedSettings({ settings, configs }: Loaded, { given, site }: Scope): Settings {
  const { hosts = {}, ...top } = settings;
  const previewed = configs.hosts.has(given.host) ? given.host : site.host;
  const byHost = new Map(Object.entries(hosts).map(([host, own]) => [new URL(`http://${host}`).host, own]));
  return { ...top, ...configFor({ main: {}, hosts: byHost }, previewed), origin: given.origin, debug: true };
}

function responseOf({ status, headers, body }: Fetched): Response {
  const kept = [...headers].filter(([name]) => !TRANSFER_HEADER.test(name));
  return new Response(BODILESS.includes(status) ? null : new Uint8Array(body), { status, headers: kept });
}

/** The client asks a deployed Worker for the original. The local one is not asked, or it would edit nothing. */
export async function startPreview(client: HttpClient, loaded: Loaded): Promise<PageSource> {
  const storage = localStorageOf(loaded);
  const originFetches = new Map<string | null, OriginFetch>();

  const miniflare = await startWorkerd({
    ...COMPATIBILITY,
    ...(storage && existsSync(storage.resourcePersistencePath) && storage),
    modules: true,
    script: await workerScript(),
    bindings: { CANONICAL: JSON.stringify(previewedSettings(loaded, client.scope)) },
    handleStructuredLogs: () => undefined,
    async outboundService(request) {
      const forwarded = [...request.headers].filter(([name]) => name.startsWith("x-forwarded-"));
      const fetching = client.get(request.url, { headers: Object.fromEntries(forwarded) });
      const originFetch = originFetches.get(request.headers.get(PAGE_ID_HEADER));
      if (originFetch) originFetch.first ??= fetching;
      return (await fetching.then(responseOf).catch(() => new Response(null, { status: 502 }))) as never;
    },
  });

  async function get(url: string): Promise<PageResponse> {
    const address = client.scope.public(url);
    const id = randomUUID();
    const originFetch: OriginFetch = {};
    originFetches.set(id, originFetch);
    try {
      const response = await miniflare.dispatchFetch(address, {
        redirect: "manual",
        headers: { accept: "text/html", [PAGE_ID_HEADER]: id },
      });
      const body = Buffer.from(await response.arrayBuffer());
      // A fetch that failed throws here, as it does without the Worker.
      const fromOrigin = await originFetch.first;
      const headers = new Headers([...response.headers]);
      const { cut = false, cutShort } = fromOrigin ?? {};
      const fetched = { status: response.status, headers, body, cut, cutShort };
      return { fetched, address, fromOrigin };
    } finally {
      originFetches.delete(id);
    }
  }
  return { get, close: () => miniflare.dispose().catch(() => undefined) };
}
