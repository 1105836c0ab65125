/** Loads pages through the real Worker on local workerd. Its every fetch comes back here, and goes out politely. */
import { existsSync } from "node:fs";
import { configFor } from "../../settings/hosts.ts";
import type { Loaded } from "../config/project.ts";
import type { Loader } from "../crawl/crawl.ts";
import type { Guest } from "../crawl/guest.ts";
import type { Fetched } from "../crawl/http.ts";
import { namedUrls } from "../crawl/page.ts";
import { readPage } from "../crawl/read-page.ts";
import { localStorageOf } from "../overrides/local.ts";
import { COMPATIBILITY, startWorkerd, workerScript } from "../workerd/local-worker.ts";

export interface Preview {
  load: Loader;
  close(): Promise<void>;
}

/** What the origin answered for a URL that is being loaded. */
interface Slot {
  fetched?: Fetched;
  error?: unknown;
}

const BODILESS = [204, 205, 304];

export async function startPreview(guest: Guest, loaded: Loaded): Promise<Preview> {
  const { scope } = guest;
  const { hosts = {}, ...top } = loaded.settings;
  // The settings of the host that is previewed, with the bare origin in place of their own.
  const previewed = loaded.configs.hosts.has(scope.given.host) ? scope.given.host : scope.site.host;
  const byHost = new Map(Object.entries(hosts).map(([host, own]) => [new URL(`http://${host}`).host, own]));
  const settings = {
    ...top,
    ...configFor({ main: {}, hosts: byHost }, previewed),
    origin: scope.given.origin,
  };
  const storage = localStorageOf(loaded);
  const slots = new Map<string, Slot>();

  const miniflare = await startWorkerd({
    ...COMPATIBILITY,
    ...(storage && existsSync(storage.resourcePersistencePath) && storage),
    modules: true,
    script: await workerScript(),
    bindings: { CANONICAL: JSON.stringify(settings) },
    handleStructuredLogs: () => undefined,
    async outboundService(request) {
      const slot = slots.get(request.url) ?? {};
      const headers = Object.fromEntries(
        [...request.headers].filter(([name]) => name.startsWith("x-forwarded-")),
      );
      try {
        slot.fetched ??= await guest.get(request.url, { headers });
        const { status, body } = slot.fetched;
        const kept = [...slot.fetched.headers].filter(
          ([name]) => !/^(?:content-(?:length|encoding)|transfer-encoding)$/.test(name),
        );
        return new Response(BODILESS.includes(status) ? null : new Uint8Array(body), {
          status,
          headers: kept,
        }) as never;
      } catch (error) {
        slot.error = error;
        return new Response(null, { status: 502 }) as never;
      }
    },
  });

  const load: Loader = async (url) => {
    const { pathname, search } = new URL(url);
    const address = scope.public(url);
    const key = scope.given.origin + pathname + search;
    const slot: Slot = {};
    slots.set(key, slot);
    try {
      const response = await miniflare.dispatchFetch(address, {
        redirect: "manual",
        headers: { accept: "text/html" },
      });
      const body = Buffer.from(await response.arrayBuffer());
      if (slot.error) throw slot.error;
      const headers = new Headers([...response.headers]);
      const read = readPage(
        url,
        { status: response.status, headers, body, cut: slot.fetched?.cut ?? false },
        address,
      );
      if (slot.fetched?.status === 200)
        read.page.before = namedUrls(readPage(url, slot.fetched, address, "nothing").page);
      return read;
    } finally {
      slots.delete(key);
    }
  };
  return { load, close: () => miniflare.dispose().catch(() => undefined) };
}
