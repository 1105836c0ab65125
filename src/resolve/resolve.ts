/** A URL in, a decision out. */
import { type Decision, MAX_URL_LENGTH, type ParameterChange, type ResolveReason } from "./decision.ts";
import { withoutEnding } from "./format.ts";
import { followTemplate } from "./forward.ts";
import { nameList } from "./name-list.ts";
import { belowBase, endPath, joinSegments, type Path, readPath, tidyPath } from "./path.ts";
import { findRoute } from "./path-index.ts";
import { type Pair, readQuery, sortPairs, writeQuery } from "./query.ts";
import { findDropped } from "./query-rules.ts";
import { mapInReverse } from "./reverse.ts";
import type { Route } from "./route.ts";
import { namesSamePage } from "./same-page.ts";
import { rejoin, separateTrackers } from "./semicolons.ts";
import { isSameOrTwin, type Site } from "./site.ts";
import { type Position, pageValues, type UrlRewrite } from "./url-rewrite.ts";
import { endingUnder, valuesInPath } from "./values.ts";

/** A URL that still changes after this many rewrites is taken to be in a cycle. */
const MAX_REWRITES = 64;

/** A decision with the compiled routes, and not only their paths. */
export interface Resolution extends Omit<Decision, "routes"> {
  routes: Route[];
}

function unchanged({ path, pairs, site }: Position, routes: Route[]): UrlRewrite {
  return { path: endPath(joinSegments(path.segments), path.tail, site), pairs, routes, parameters: [] };
}

/**
 * The path without an ending that names the same page, such as `.html`. `undefined` for any other ending,
 * which is another page.
 */
function pagePath(route: Route, { path, site }: Position): Path | undefined {
  const ending = endingUnder(route, path);
  if (!ending) return path;
  if (ending !== route.pattern.format?.same) return undefined;
  // `/v1.2.html` needs its ending: without it, `.2` would be the format.
  const bare = withoutEnding(path);
  return namesSamePage(joinSegments(bare.segments), route, valuesInPath(route, bare), site)
    ? bare
    : undefined;
}

/** The URL rewrite that the matching route makes; the route itself if it says `canonical = false`; or nothing. */
function rewriteByRoute(at: Position): UrlRewrite | Route | undefined {
  if (at.site.routes.length === 0) return undefined;
  return findRoute(at.site.byPath, at.path.keys, (route) => {
    if (route.canonical === false) return route;
    const path = pagePath(route, at);
    if (!path) return unchanged(at, [route]);
    const from = { ...at, path };
    const values = pageValues(route, from);
    return route.canonical
      ? followTemplate(route.canonical, route, values, from)
      : mapInReverse(route, values, from);
  });
}

/** The site's rules apply only once the path stops changing, because the last route may replace them. */
function applyRules(
  rewrite: UrlRewrite,
  at: Position,
  settled: boolean,
  parameters: ParameterChange[],
): Pair[] {
  const { site, pageExclude: page } = at;
  let pairs = rewrite.pairs;
  for (const route of rewrite.routes.length > 0 ? rewrite.routes : [undefined]) {
    const whole = { route: route?.rules, site: site.rules, tracking: site.tracking, page };
    const last = settled && route === rewrite.routes.at(-1);
    const dropped = findDropped(pairs, last ? whole : { ...whole, site: undefined, tracking: false });
    // A tracking parameter is reported as one, even if `include` drops it too.
    const reasons = last || dropped.size === 0 ? dropped : findDropped(pairs, whole);
    for (const [pair, why] of dropped)
      parameters.push({ name: pair.name, change: "dropped", why: reasons.get(pair) ?? why });
    pairs = pairs.filter((pair) => !dropped.has(pair));
  }
  return sortPairs(pairs, at.pairs[0]);
}

/** Several rewrites may affect one parameter. The last change is reported, and also its move into the path. */
function onceEach(changes: readonly ParameterChange[]): ParameterChange[] {
  const byName = new Map(changes.map((one) => [`${one.change === "moved-to-path"} ${one.name}`, one]));
  return [...byName.values()];
}

/** The path of a URL below the site's base. On other hosts the base may be missing, and is added later. */
export function pathOnSite(site: Site, url: URL): string | undefined {
  const path = tidyPath(url.pathname, site);
  return belowBase(path, site) ?? (isSameOrTwin(url.hostname, site.hostname) ? undefined : path);
}

/**
 * Rewrites the URL until it no longer changes. That collapses chains, and it is why resolving a
 * canonical never gives another URL. `exclude` holds the page's own exclusions.
 */
export function resolve(site: Site, url: URL, exclude: readonly string[] = []): Resolution {
  const routes: Route[] = [];
  const parameters: ParameterChange[] = [];
  const none = (reason: ResolveReason): Resolution => ({ canonical: null, reason, routes, parameters: [] });
  if (url.href.length > MAX_URL_LENGTH) return none("url-too-long");
  let path = pathOnSite(site, url);
  if (path === undefined) return none("outside-base");
  let pairs = readQuery(url.search.slice(1), site.keepEscapes).flatMap(separateTrackers);
  const pageExclude = exclude.length > 0 ? nameList(exclude) : undefined;

  for (let rewrites = 0; rewrites < MAX_REWRITES; rewrites++) {
    const at: Position = { site, path: readPath(path, site), pairs, pageExclude };
    const found = rewriteByRoute(at);
    const isOff = found !== undefined && "pattern" in found;
    if (rewrites === 0 && isOff) return { ...none("route-off"), routes: [found] };
    if (rewrites === 0 && !found && !site.resolveFromRequest) return none("no-route");
    const stands: boolean = isOff || !site.resolveFromRequest;
    const rewrite: UrlRewrite = (!isOff && found) || { ...unchanged(at, []), ...(stands && { path }) };
    for (const route of rewrite.routes) if (!routes.includes(route)) routes.push(route);
    parameters.push(...rewrite.parameters);
    const settled = rewrite.elsewhere !== undefined || rewrite.path === path;
    const before = writeQuery(pairs);
    pairs = applyRules(rewrite, at, settled, parameters);
    path = rewrite.path;
    const query = writeQuery(pairs);
    // With fewer parameters, another route may match, so a changed query is confirmed by one more rewrite.
    if (rewrite.elsewhere || (settled && (query === before || site.routes.length === 0))) {
      const canonical = (rewrite.elsewhere ?? site.origin + site.base) + path + writeQuery(rejoin(pairs));
      if (canonical.length > MAX_URL_LENGTH) return none("url-too-long");
      return {
        canonical,
        reason: routes.length > 0 ? "route" : "request",
        routes,
        parameters: onceEach(parameters),
      };
    }
    // A cycle that doubles a value on each rewrite would soon fill the memory.
    if (path.length + query.length > 4 * MAX_URL_LENGTH) break;
  }
  return none("cycle");
}
