/** The GET pages that `resources:` and `resource:` stand for. */
import type { Mapping } from "./mapping.ts";
import { withoutFormat } from "./paths.ts";
import type { Literal } from "./syntax.ts";

const KEYS = ["resources", "resource", "single"];

/** What each action adds to the path. */
const OF_MANY = { index: "(.$format)?", create: "/create", show: "/$id(.$format)?", edit: "/$id/edit" };
const OF_ONE = { show: "(.$format)?", create: "/create", edit: "/edit" };
/** Before Grails 2.3, `"/book/$id?"(resource: "book")` had this one page. Later versions have it too. */
const OF_ONE_BY_ID = { show: "" };

export function resourceOf(
  settings: Mapping["settings"],
): { controller: Literal; many: boolean } | undefined {
  const key = KEYS.find((name) => settings.has(name));
  return key ? { controller: settings.get(key), many: key === "resources" } : undefined;
}

function actionsIn(list: Literal): string[] | undefined {
  const items = Array.isArray(list) ? list : [list];
  return items.every((item) => typeof item === "string")
    ? items.map((item) => item.toLowerCase())
    : undefined;
}

/** One plain mapping for each page of a resource. Any other mapping is its own one page. */
export function pagesOf(mapping: Mapping): Mapping[] {
  const resource = resourceOf(mapping.settings);
  if (!resource || mapping.path === undefined) return [mapping];
  const base = withoutFormat(mapping.path).replace(/\/$/, "");
  const ofOne = /\$\{?\w+\}?\??$/.test(base) ? OF_ONE_BY_ID : OF_ONE;
  const pages = resource.many ? OF_MANY : ofOne;

  // As in Grails, `includes` overrules `excludes`.
  const isListed = mapping.settings.has("includes");
  const key = isListed ? "includes" : "excludes";
  const listed = mapping.settings.has(key) ? actionsIn(mapping.settings.get(key)) : [];
  const doubt = mapping.doubt ?? (listed ? undefined : `its ${key} are computed at run time`);
  const shared = [...mapping.settings].filter(([name]) => ![...KEYS, "includes", "excludes"].includes(name));
  return Object.entries(pages)
    .filter(([action]) => !listed || listed.includes(action) === isListed)
    .map(([action, suffix]) => ({
      ...mapping,
      path: base === "" && suffix[0] !== "/" ? "/" : base + suffix,
      settings: new Map([...shared, ["controller", resource.controller], ["action", action]]),
      doubt,
    }));
}
