/** What a page says about its own canonical, in its headers and its head. */

/** What a page or its handler asks for, with `set` and `exclude`. The last `set` wins. */
export interface Directives {
  sets: string[];
  excludes: string[];
}

/** URLs stand as the page wrote them, with their entities decoded. */
export interface Signals extends Directives {
  noindex: boolean;
  headerCanonicals: string[];
  /** Without the links that have `hreflang`, `lang`, `media` or `type`, which search engines ignore. */
  headCanonicals: string[];
  base: string | undefined;
  isAmp: boolean;
  /** Where the page refreshes to with no delay. */
  refreshTo: string | undefined;
}

export function noSignals(): Signals {
  return {
    sets: [],
    excludes: [],
    noindex: false,
    headerCanonicals: [],
    headCanonicals: [],
    base: undefined,
    isAmp: false,
    refreshTo: undefined,
  };
}
