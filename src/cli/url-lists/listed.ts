/** What the reader of each format gives. */

/**
 * Where a URL came from, which decides how strictly it is checked for secrets.
 * "list" is a list or an export. "crawler" and "visitor" say who requested a URL in a log.
 */
export type KnownTo = "list" | "crawler" | "visitor";

export interface Listed {
  /** As it was written. It may be a URL on any host, a path, or neither. */
  text: string;
  line: number;
  knownTo: KnownTo;
}

export type OnListed = (listed: Listed) => void;

export interface ReadOptions {
  anyAgent?: boolean;
  encoding?: string;
}
