/** Opens the namespace that a command's options name. */
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import { prefixOf } from "../config/environment.ts";
import type { Loaded, SettingsOptions } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { plain } from "../io/output.ts";
import { localStorageOf, openLocal } from "./local.ts";
import { openRemote } from "./remote.ts";
import { type Namespace, readOverrides } from "./store.ts";

export interface StoreOptions extends SettingsOptions {
  remote?: boolean;
  persistTo?: string;
}

export async function withOverrides<Result>(
  loaded: Loaded,
  options: StoreOptions,
  work: (stored: Map<string, string>, namespace: Namespace) => Promise<Result>,
): Promise<Result> {
  const storage = localStorageOf(loaded, options.persistTo);
  if (!storage) {
    throw new CannotRun(
      `${loaded.project.file} binds no KV namespace as ${OVERRIDES_BINDING}. Add:\n[[${prefixOf(loaded.environment)}kv_namespaces]]\nbinding = "${OVERRIDES_BINDING}"\nid = "…" # from: npx wrangler kv namespace create ${OVERRIDES_BINDING}`,
    );
  }
  const namespace = await (options.remote ? openRemote(loaded) : openLocal(storage));
  try {
    return await work(await readOverrides(namespace), namespace);
  } finally {
    await namespace.close();
  }
}

/** Names the environment if the project has several, because `.env` may have chosen it without the user knowing. */
export function placeOf({ project, environment: { name } }: Loaded, { remote }: StoreOptions): string {
  const which = name === undefined ? "the top level" : `the environment "${plain(name)}"`;
  const owner = project.environments.length > 1 ? ` of ${which}` : "";
  return remote ? `remote KV${owner}` : `local KV${owner} (--remote is for the deployed Worker)`;
}
