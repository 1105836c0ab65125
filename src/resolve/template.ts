/** A route's `canonical`: a path or an absolute URL, with variables to fill in. */
import { belowBase, type PathRules } from "./path.ts";
import {
  type Pattern,
  PatternError,
  parsePattern,
  parseSegment,
  type Segment,
  variablesOf,
} from "./pattern.ts";

export interface Template {
  /** Scheme and host, if the URL is not on this site. */
  elsewhere: string | undefined;
  pattern: Pattern;
  query: Segment[];
}

/** What must be known of a site to read its routes. */
export type RouteContext = Pick<PathRules, "base" | "lowercase" | "keepEscapes"> & { host: string };

/** A `?` starts the query, unless it marks an optional variable. */
const QUERY_START = /\?(?![/?]|$)/;

const SCHEME_AND_HOST = /^https?:\/\/[^/?#]*/i;

/** Where a canonical points, as seen from a site. Nothing else in a route depends on the site's host or base path. */
export function locate(source: string, site: RouteContext): { elsewhere: string | undefined; path: string } {
  const absolute = SCHEME_AND_HOST.exec(source)?.[0] ?? "";
  const url = absolute && URL.canParse(absolute) ? new URL(absolute) : undefined;
  const path = source.slice(absolute.length, QUERY_START.exec(source)?.index) || "/";
  const inside = !url || url.host === site.host ? belowBase(path, site) : undefined;
  return { elsewhere: inside === undefined ? url?.origin : undefined, path: (inside ?? path) || "/" };
}

export function parseTemplate(source: string, site: RouteContext): Template {
  const absolute = SCHEME_AND_HOST.exec(source)?.[0];
  if (absolute && (!URL.canParse(absolute) || /[$@*]/.test(absolute))) {
    throw new PatternError("has no valid host. Write the host in full; variables go in the path.");
  }
  if (!absolute && !/^\/(?!\/)/.test(source)) {
    throw new PatternError('is not a path or a URL. Start it with one "/", or with "https://".');
  }
  if (source.includes("#")) throw new PatternError("has a fragment, which search engines ignore. Remove it.");
  const { elsewhere, path } = locate(source, site);
  const pattern = parsePattern(path, site.keepEscapes);
  if (pattern.format) throw new PatternError("has an optional ending. A canonical is one URL: remove it.");
  const queryAt = QUERY_START.exec(source)?.index ?? source.length;
  const query = source
    .slice(queryAt + 1)
    .split("&")
    .filter(Boolean)
    .map((pair) => parseSegment(pair, "query", site.keepEscapes));
  if (variablesOf([...pattern.segments, ...query]).includes("")) {
    throw new PatternError('has a wildcard. Name it in path, as in "/old/:rest*", and write :rest here.');
  }
  return { elsewhere, pattern, query };
}
