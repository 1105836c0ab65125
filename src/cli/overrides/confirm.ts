/** Finds out what Cloudflare's KV really holds: its listings lag, and wrangler does not say which writes failed. */
import { setTimeout as sleep } from "node:timers/promises";
import { overrideKey, type StoredOverride } from "../../overrides/format.ts";
import { warn } from "../io/output.ts";
import { getOverrides, listOverrides, MAX_GET_KEYS, type Namespace } from "./store.ts";

/** Reading 100 rows back takes one run of wrangler. For more rows than this, waiting for the listing is quicker. */
const MAX_READ_BACK = 3000;

async function notReadBack(namespace: Namespace, rows: StoredOverride[]): Promise<StoredOverride[]> {
  const found = await getOverrides(namespace, await Promise.all(rows.map(({ from }) => overrideKey(from))));
  return rows.filter(({ from, to }) => found.get(from) !== to);
}

async function notListed(namespace: Namespace, rows: StoredOverride[]): Promise<StoredOverride[]> {
  const { listed } = await listOverrides(namespace);
  return rows.filter(({ from, to }) => listed.get(from) !== to);
}

/** Whether KV really holds a sample of these rows. Just after `remove --all`, its listing still shows them. */
export async function isListingCurrent(namespace: Namespace, listed: StoredOverride[]): Promise<boolean> {
  if (namespace.lagMs === 0) return true;
  const step = Math.ceil(listed.length / MAX_GET_KEYS);
  const sample = listed.filter((_, index) => index % step === 0);
  return (await notReadBack(namespace, sample)).length === 0;
}

/** Of rows that were just sent, those that KV does not give back. */
export async function findUnconfirmed(
  namespace: Namespace,
  sent: StoredOverride[],
): Promise<StoredOverride[]> {
  if (namespace.lagMs === 0) return [];
  let pending = sent.length > MAX_GET_KEYS ? await notListed(namespace, sent) : sent;
  if (pending.length > MAX_READ_BACK) {
    warn(`Waiting ${namespace.lagMs / 1000} s for KV to list the new rows, so that they can be checked.`);
    await sleep(namespace.lagMs);
    pending = await notListed(namespace, pending);
  }
  return notReadBack(namespace, pending);
}
