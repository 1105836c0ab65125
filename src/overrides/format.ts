/** How overrides are stored in KV. A change to the format needs a new version: see docs/contributing/formats.md. */

export const OVERRIDES_BINDING = "CANONICAL_OVERRIDES";
export const KEY_PREFIX = "v1:";

const MAX_KEY_BYTES = 512;

/** A key's value, as JSON. `from` is there because a hashed key cannot be read back. */
export interface StoredOverride {
  /** The URL that the settings resolve. */
  from: string;
  /** The absolute URL that is named instead. */
  to: string;
}

/** The key for a resolved URL, which is always ASCII, so that its length is its size. */
export async function overrideKey(url: string): Promise<string> {
  if (KEY_PREFIX.length + url.length <= MAX_KEY_BYTES) return KEY_PREFIX + url;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(url)));
  return `${KEY_PREFIX}sha256:${Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** Reads a key's value. `undefined` means that it is not in this format. */
export function parseOverride(text: string): StoredOverride | undefined {
  try {
    const { from, to } = JSON.parse(text) as Partial<Record<keyof StoredOverride, unknown>>;
    return typeof from === "string" && typeof to === "string" ? { from, to } : undefined;
  } catch {
    return undefined;
  }
}
