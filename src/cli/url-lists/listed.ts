/** What the reader of each format gives. */

/**
 * Who knows a URL, which decides how private it may be. "list" is a list or an export. The others are
 * from a log: a search crawler requested the URL, or a visitor who may be anyone did.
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
