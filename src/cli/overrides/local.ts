/**
 * The namespace that `wrangler dev` reads, opened with wrangler's own Miniflare.
 * `wrangler kv bulk put --local` makes a round trip for each row, which takes four times as long.
 */
import { dirname, join, resolve } from "node:path";
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import { bindingOf } from "../config/environment.ts";
import type { Loaded } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { COMPATIBILITY, startWorkerd } from "../workerd/local-worker.ts";
import type { Namespace } from "./store.ts";

const SCRIPT = `const actions = {
  list: (kv, options) => kv.list(options),
  get: (kv, keys) => Promise.all(keys.map((key) => kv.get(key))),
  put: (kv, entries) => Promise.all(entries.map(({ key, value, metadata }) => kv.put(key, value, { metadata }))),
  delete: (kv, keys) => Promise.all(keys.map((key) => kv.delete(key))),
};
export default {
  async fetch(request, env) {
    const { token, action, input } = await request.json();
    if (token !== env.TOKEN) return new Response(null, { status: 403 });
    return Response.json(await actions[action](env.${OVERRIDES_BINDING}, input));
  },
};`;

export interface LocalStorage {
  resourcePersistencePath: string;
  kvNamespaces: Record<string, string>;
}

/** Miniflare's options for the namespace as `wrangler dev` picks it, if this environment binds one. */
export function localStorageOf(
  { project, environment }: Loaded,
  persistTo?: string,
): LocalStorage | undefined {
  const bound = bindingOf(environment, "kv_namespaces", OVERRIDES_BINDING);
  if (!bound) return undefined;
  return {
    resourcePersistencePath: resolve(persistTo ?? join(dirname(project.file), ".wrangler/state"), "v3"),
    kvNamespaces: { [OVERRIDES_BINDING]: String(bound.preview_id ?? bound.id ?? OVERRIDES_BINDING) },
  };
}

export async function openLocal(storage: LocalStorage): Promise<Namespace> {
  // Any program on this machine can reach the port.
  const token = crypto.randomUUID();
  const miniflare = await startWorkerd({
    ...storage,
    ...COMPATIBILITY,
    modules: true,
    script: SCRIPT,
    bindings: { TOKEN: token },
  });
  const call = async <Result>(action: string, input: unknown): Promise<Result> => {
    const body = JSON.stringify({ token, action, input });
    const response = await miniflare.dispatchFetch("http://localhost/", { method: "POST", body });
    if (!response.ok)
      throw new CannotRun(`Local KV refused to ${action}: ${(await response.text()).split("\n")[0]}`);
    return (await response.json()) as Result;
  };
  return {
    batch: 500,
    lagMs: 0,
    async list(prefix) {
      const keys: { name: string }[] = [];
      let cursor: string | undefined;
      do {
        const page = await call<{ keys: typeof keys; cursor?: string }>("list", { prefix, cursor });
        keys.push(...page.keys);
        cursor = page.cursor;
      } while (cursor);
      return keys;
    },
    get: (keys) => call("get", keys),
    put: (entries) => call("put", entries),
    delete: (keys) => call("delete", keys),
    close: () => miniflare.dispose(),
  };
}
