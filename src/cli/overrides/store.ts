/** The KV namespace of overrides, local or remote. */
import { KEY_PREFIX, overrideKey, parseOverride, type StoredOverride } from "../../overrides/format.ts";
import { warn } from "../io/output.ts";
import { startProgress } from "../io/progress.ts";

export interface Entry {
  key: string;
  value: string;
  /** The value again, so that one listing reads most of the namespace. */
  metadata?: StoredOverride;
}

export interface Namespace {
  /** The most entries to hand to `put` or `delete` at once. */
  batch: number;
  /** How far a listing may lag behind a write or a delete. */
  lagMs: number;
  list(prefix: string): Promise<{ name: string; metadata?: unknown }[]>;
  /** Takes at most `MAX_GET_KEYS`. */
  get(keys: string[]): Promise<(string | null)[]>;
  put(entries: Entry[]): Promise<unknown>;
  delete(keys: string[]): Promise<unknown>;
  close(): Promise<void>;
}

export const MAX_GET_KEYS = 100;
const MAX_METADATA_BYTES = 1024;

async function inBatches<Item>(
  label: string,
  items: Item[],
  size: number,
  work: (batch: Item[]) => Promise<unknown>,
): Promise<void> {
  if (items.length === 0) return;
  const progress = startProgress(label, items.length);
  try {
    for (let at = 0; at < items.length; at += size) {
      await work(items.slice(at, at + size));
      progress.update(Math.min(at + size, items.length), items.length);
    }
  } finally {
    progress.stop();
  }
}

/** The rows that a listing shows whole, and the keys of the others. */
export async function listOverrides(
  namespace: Namespace,
): Promise<{ listed: Map<string, string>; unlisted: string[] }> {
  const listed = new Map<string, string>();
  const unlisted: string[] = [];
  for (const { name, metadata } of await namespace.list(KEY_PREFIX)) {
    const override = parseOverride(JSON.stringify(metadata ?? null));
    if (override) listed.set(override.from, override.to);
    else unlisted.push(name);
  }
  return { listed, unlisted };
}

export async function getOverrides(namespace: Namespace, keys: string[]): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  await inBatches("Reading", keys, MAX_GET_KEYS, async (batch) => {
    for (const [index, value] of (await namespace.get(batch)).entries()) {
      const override = parseOverride(value ?? "");
      if (override) found.set(override.from, override.to);
      else if (value !== null)
        warn(`warning: the key ${batch[index]} holds no override, and is left as it is.`);
    }
  });
  return found;
}

/** Each stored URL with the one that is named instead. */
export async function readOverrides(namespace: Namespace): Promise<Map<string, string>> {
  const { listed, unlisted } = await listOverrides(namespace);
  return new Map([...listed, ...(await getOverrides(namespace, unlisted))]);
}

export function writeOverrides(namespace: Namespace, overrides: StoredOverride[]): Promise<void> {
  const entryOf = async ({ from, to }: StoredOverride): Promise<Entry> => {
    const value = JSON.stringify({ from, to });
    const fits = Buffer.byteLength(value) <= MAX_METADATA_BYTES;
    return { key: await overrideKey(from), value, ...(fits && { metadata: { from, to } }) };
  };
  return inBatches("Writing", overrides, namespace.batch, async (batch) =>
    namespace.put(await Promise.all(batch.map(entryOf))),
  );
}

export function deleteOverrides(namespace: Namespace, urls: string[]): Promise<void> {
  return inBatches("Removing", urls, namespace.batch, async (batch) =>
    namespace.delete(await Promise.all(batch.map(overrideKey))),
  );
}
