/** The start of a page, with what the scanner found in it. */
import type { Tag } from "./tags.ts";

export interface Head {
  /** From the page's first byte. Only the offsets in `tags` say where the head lies in them. */
  bytes: Uint8Array;
  tags: readonly Tag[];
  /** The last place that is in the head with scripting on and off. Missing if the page is a fragment. */
  insertAt: number | undefined;
}
