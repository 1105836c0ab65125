/** A stand-in on loopback for Cloudflare's KV API, for the real wrangler to talk to. */
import { json as readJson } from "node:stream/consumers";
import { startSite } from "./sites.js";

/**
 * `namespaces` maps each id to its entries. Set `listing` to entries that a lagging listing shows in
 * their place, and add to `failing` the keys whose writes fail.
 */
export async function startKvApi(...ids) {
  const api = { namespaces: Object.fromEntries(ids.map((id) => [id, new Map()])), failing: [], calls: [] };
  const actions = {
    "GET keys": (entries) =>
      [...(api.listing ?? entries).values()].map(({ key, metadata }) => ({ name: key, metadata })),
    "PUT bulk"(entries, list) {
      for (const entry of list) if (!api.failing.includes(entry.key)) entries.set(entry.key, entry);
      return { unsuccessful_keys: api.failing };
    },
    "DELETE bulk": (entries, keys) => void keys.map((key) => entries.delete(key)),
    "POST bulk/get": (entries, { keys }) => ({
      values: Object.fromEntries(keys.map((key) => [key, entries.get(key)?.value ?? null])),
    }),
  };
  const { url } = await startSite(async ({ pathname }, request) => {
    const [, id, path] = /\/namespaces\/(\w+)\/(.*)/.exec(pathname) ?? [];
    const call = `${request.method} ${path}`;
    api.calls.push(call);
    const input = request.method === "GET" ? undefined : await readJson(request);
    const result = actions[call]?.(api.namespaces[id], input) ?? {};
    return {
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ success: call in actions, errors: [], messages: [], result }),
    };
  });
  api.env = { CLOUDFLARE_API_BASE_URL: url, CLOUDFLARE_API_TOKEN: "test", CLOUDFLARE_ACCOUNT_ID: ids[0] };
  return api;
}
