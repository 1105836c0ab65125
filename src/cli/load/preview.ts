/** Gets pages through the real Worker on local workerd. Its every fetch comes back here, and goes out politely. */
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
import type { PageSource, Sent } from "./page-source.ts";

/** The Worker's first fetch for a page is the page's own. A later one checks where it would redirect. */
interface Slot {
  first?: Promise<Fetched>;
}

/** The Worker passes it on, which tells whose fetch it is. The site never sees it. */
const SLOT_HEADER = "canonical-preview";

/** Those of the host that is previewed, with the given origin in place of their own. `debug` gives the reasons. */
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
  const slots = new Map<string | null, Slot>();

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
      const slot = slots.get(request.headers.get(SLOT_HEADER));
      if (slot) slot.first ??= fetching;
      return (await fetching.then(responseOf).catch(() => new Response(null, { status: 502 }))) as never;
    },
  });

  async function get(url: string): Promise<Sent> {
    const address = client.scope.public(url);
    const id = randomUUID();
    const slot: Slot = {};
    slots.set(id, slot);
    try {
      const response = await miniflare.dispatchFetch(address, {
        redirect: "manual",
        headers: { accept: "text/html", [SLOT_HEADER]: id },
      });
      const body = Buffer.from(await response.arrayBuffer());
      // A fetch that failed throws here, as it does without the Worker.
      const fromOrigin = await slot.first;
      const headers = new Headers([...response.headers]);
      const { cut = false, cutShort } = fromOrigin ?? {};
      const fetched = { status: response.status, headers, body, cut, cutShort };
      return { fetched, address, fromOrigin };
    } finally {
      slots.delete(id);
    }
  }
  return { get, close: () => miniflare.dispose().catch(() => undefined) };
}
