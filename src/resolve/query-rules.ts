/** Which query parameters are dropped, and by which rule. */
import type { DropReason } from "./decision.ts";
import type { NameList } from "./name-list.ts";
import { decodeQueryText, type Pair } from "./query.ts";
import { isTracker } from "./tracking.ts";

export interface QueryRules {
  exclude: NameList | undefined;
  include: NameList | undefined;
  /** By folded name. */
  defaults: ReadonlyMap<string, string>;
}

/** The rules in force for one URL. */
export interface RuleScope {
  route: QueryRules | undefined;
  site: QueryRules | undefined;
  tracking: boolean;
  page: NameList | undefined;
}

/** The pairs that the rules drop, each with its reason. */
export function findDropped(pairs: readonly Pair[], scope: RuleScope): Map<Pair, DropReason> {
  const { route, site, tracking, page } = scope;
  const include = route?.include ?? site?.include;
  const onlyDefault = new Map<string, boolean>();
  for (const pair of pairs) {
    const name = pair.name.toLowerCase();
    const value = route?.defaults.get(name) ?? site?.defaults.get(name);
    if (value === undefined) continue;
    onlyDefault.set(name, onlyDefault.get(name) !== false && decodeQueryText(pair.value) === value);
  }
  const reasonFor = (name: string): DropReason | undefined => {
    if (route?.exclude?.(name) || site?.exclude?.(name)) return "exclude";
    if (page?.(name)) return "page-exclude";
    if (onlyDefault.get(name)) return "defaults";
    if (include?.(name)) return undefined;
    if (tracking && isTracker(name)) return "tracking";
    return include ? "include" : undefined;
  };
  const dropped = new Map<Pair, DropReason>();
  for (const pair of pairs) {
    const reason = reasonFor(pair.name.toLowerCase());
    if (reason) dropped.set(pair, reason);
  }
  return dropped;
}
