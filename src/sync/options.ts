/** What the Worker tells the browser script about a page. It is sent as JSON, in the script's `data-options`. */
export interface ScriptOptions {
  /** The URL in the Worker's link. */
  canonical: string;
  /** What the origin wrote in each canonical link of the head, in order. A `null` is never handed back. */
  originLinks: (string | null)[];
  /** The same for `og:url`. It is absent if the settings leave `og:url` alone. */
  originOgUrls?: (string | null)[];
  /** Whether a canonical link that the Worker did not see replaces `canonical`. */
  lateCanonicalWins: boolean;
  /** Whether a `noindex` that the Worker did not see takes the Worker's link away. */
  lateNoindexWins: boolean;
}
