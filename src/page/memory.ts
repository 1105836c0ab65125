/** Keeps many large heads, read at once, from filling the isolate's 128 MB and failing every request in it. */

/** Heads up to this are not counted. */
const LARGE = 260 * 1024;
const BUDGET = 48 * 1024 * 1024;

/** Shares expire, because the runtime drops a request whose visitor has left without running its `finally`. */
export interface Share {
  bytes: number;
  expires: number;
}

const shares = new Set<Share>();

/** Grows a share to `bytes`, and says whether all shares still fit. */
export function claim(share: Share, bytes: number): boolean {
  if (bytes <= LARGE || bytes === share.bytes) return true;
  share.bytes = bytes;
  shares.add(share);
  const now = Date.now();
  let total = 0;
  for (const other of shares) {
    if (other.expires < now) shares.delete(other);
    else total += other.bytes;
  }
  return total <= BUDGET;
}

export function release(share: Share): void {
  shares.delete(share);
}
