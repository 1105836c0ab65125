/** The start of a page, with what the scanner found in it. */
import type { Tag } from "./tags.ts";

/** The offsets at which something can be added to a head. */
export interface Places {
  /** The last place that is in the head with scripting on and off. */
  last: number;
  /** Where an added link disturbs the origin's nodes least. Nearly always the same as `last`. */
  link: number;
  /** Behind all of the head's nodes, with scripting on. */
  script: number;
}

export interface Head {
  /** From the page's first byte. Only the offsets in `tags` say where the head lies in them. */
  bytes: Uint8Array;
  tags: readonly Tag[];
  /** Missing if the page is a fragment. */
  places: Places | undefined;
}
