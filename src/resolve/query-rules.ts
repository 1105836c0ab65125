/** Which query parameters are dropped, and by which rule. */
import type { DropReason } from "./decision.ts";
import { groupBy } from "./maps.ts";
import type { NameList } from "./name-list.ts";
import { decodeQueryText, type Pair } from "./query.ts";
import { isTracker } from "./tracking.ts";

export interface QueryRules {
  exclude: NameList | undefined;
  include: NameList | undefined;
  /** By decoded, lower-case name. */
  defaults: ReadonlyMap<string, readonly string[]>;
  dropEmpty: boolean | undefined;
}

/** The rules in force for one URL. */
export interface RuleScope {
  route: QueryRules | undefined;
  site: QueryRules | undefined;
  tracking: boolean;
  page: NameList | undefined;
}

/** `q=` is an empty form field. A bare `print` is a switch, and so is not empty. */
function isEmpty({ text, value }: Pair): boolean {
  return value === "" && text.endsWith("=");
}

/** The pairs that the rules drop, each with its reason. */
export function findDropped(pairs: readonly Pair[], scope: RuleScope): Map<Pair, DropReason> {
  const { route, site, tracking, page } = scope;
  const include = route?.include ?? site?.include;
  const dropEmpty = route?.dropEmpty ?? site?.dropEmpty;
  const reasonFor = (name: string, named: readonly Pair[]): DropReason | undefined => {
    const defaults = route?.defaults.get(name) ?? site?.defaults.get(name);
    if (route?.exclude?.(name) || site?.exclude?.(name)) return "exclude";
    if (page?.(name)) return "page-exclude";
    if (defaults && named.every(({ value }) => defaults.includes(decodeQueryText(value)))) return "defaults";
    if (dropEmpty && named.every(isEmpty)) return "drop_empty";
    if (include?.(name)) return undefined;
    if (tracking && isTracker(name)) return "tracking";
    return include ? "include" : undefined;
  };
  const reasons = new Map<string, DropReason | undefined>();
  for (const [name, named] of groupBy(pairs, (pair) => pair.name.toLowerCase()))
    reasons.set(name, reasonFor(name, named));
  const dropped = new Map<Pair, DropReason>();
  for (const pair of pairs) {
    const reason = reasons.get(pair.name.toLowerCase());
    if (reason) dropped.set(pair, reason);
  }
  return dropped;
}
