/** The settings as users write them. docs/settings.md is the reference. */

type Scalar = string | number | boolean;

export interface QuerySettings {
  /** Query parameters to leave out. `*` stands for any text. */
  exclude?: readonly string[];
  /** If set, the only query parameters to keep. */
  include?: readonly string[];
  /** A parameter that has only this value, or only values from this list, is left out. */
  defaults?: Readonly<Record<string, Scalar | readonly Scalar[]>>;
  /** Leave out `name=` where the name has no other value. Default: `false`; on a route, the site's setting. */
  drop_empty?: boolean;
}

export interface RouteSettings extends QuerySettings {
  /** The pattern, as in `/blog/:slug`. */
  path: string;
  /** A regular expression per variable, which its whole decoded value must match. */
  where?: Readonly<Record<string, string>>;
  /** Fixed values that say which page this is. */
  params?: Readonly<Record<string, Scalar>>;
  /** The canonical's path or absolute URL, with variables. `false` leaves these responses alone. */
  canonical?: string | false;
  /** What becomes of the origin's own canonical on these pages. Default: the site's `existing`. */
  existing?: "replace" | "keep" | "normalize";
}

export interface Settings extends QuerySettings {
  /** Scheme, host and port of every canonical, and a base path if the site has one. */
  site: string;
  /** The server to proxy. Default: the `ORIGIN` binding, else the zone's origin. */
  origin?: string;
  routes?: readonly RouteSettings[];
  /** Leave out known trackers and session ids. Default: `true`. */
  tracking?: boolean;
  /** Give a canonical to URLs that no route matches. Default: `true`. */
  resolve_from_request?: boolean;
  /** Endings that name the same page, as in `["html"]`. */
  extensions?: readonly string[];
  /** Last segments that name their folder, as in `["index.html"]`. */
  index_files?: readonly string[];
  /** Default: `"keep"`. */
  trailing_slash?: "keep" | "add" | "remove";
  /** Make `//` in a path into `/`, before matching. Default: `false`. */
  merge_slashes?: boolean;
  /** Lower-case the path. Default: `false`. */
  lowercase?: boolean;
  /** Default: `"normalize"`. */
  escapes?: "normalize" | "keep";
  /** What becomes of the origin's own canonical. Default: `"replace"`. */
  existing?: "replace" | "keep" | "normalize";
  /** Under `"normalize"`, the request's parameters to put back where the origin's canonical dropped them. */
  restore?: readonly string[];
  /** Whether pages marked noindex are tagged. Default: `"skip"`. */
  noindex?: "skip" | "tag";
  /** Whether pages with `Cache-Control: no-transform` get a `Link` header or a tag. Default: `"header"`. */
  no_transform?: "header" | "rewrite";
  /** Media types that get a `Link` header. Default: PDF and office types. */
  documents?: readonly string[];
  /** Keep an existing `og:url` equal to the canonical. Default: `true`. */
  og_url?: boolean;
  /** Run this site's hreflang URLs through the same rules. Default: `false`. */
  hreflang?: boolean;
  /** Add a script that keeps the link right after the page's own scripts have run. Default: `false`. */
  sync_rendered?: boolean;
  /** Answer 301 where the resolved host or path differs from the request's. Default: `false`. */
  redirect?: boolean;
  /** Per request host, settings that replace the ones above. */
  hosts?: Readonly<Record<string, Partial<Omit<Settings, "hosts">>>>;
  /** Add a `Canonical-Reason` response header. Default: `false`. */
  debug?: boolean;
}
