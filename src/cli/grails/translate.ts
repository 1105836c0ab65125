/** One mapping as a route, or the reason that it is skipped. */
import { type Pattern, parsePattern, variablesOf } from "../../resolve/pattern.ts";
import type { RouteSettings } from "../../settings/settings.ts";
import { type Constraint, constraintsOn, whereOf } from "./constraints.ts";
import type { Mapping } from "./mapping.ts";
import { asPattern, isShapeless, patternFault, widened } from "./paths.ts";
import type { Literal } from "./syntax.ts";

export interface Outcome {
  mapping: Mapping;
  /** A skipped mapping that serves pages still gets a route, so that other routes do not match its URLs. */
  route: RouteSettings | undefined;
  /** Why it is skipped. */
  reason: string | undefined;
}

/** They say how a request is handled, and not which page it gets. */
const NOT_PARAMS = [
  "method",
  "parseRequest",
  "version",
  "view",
  "canonical",
  "excludes",
  "includes",
  "exception",
];

const BY_HAND = "Add a route for each of its paths";

/**
 * A route with no `params`, whose pages keep their own path. `$controller` becomes `$_controller`, so that
 * reverse mapping does not use it. An optional variable that `isUnchecked` is renamed too, so that it is not
 * filled from the query with a value that Grails would refuse.
 */
export function pathAlone(route: RouteSettings, isUnchecked?: (name: string) => boolean): RouteSettings {
  const hidden = (name: string, optional = false): string =>
    name === "controller" || (optional && isUnchecked?.(name)) ? `_${name}` : name;
  const path = route.path.replace(
    /(?<!\\)(\$\{?)(\w+)(?=\}?\**(\?)?)/g,
    (_, sign: string, name: string, optional?: string) => sign + hidden(name, optional !== undefined),
  );
  const where = Object.entries(route.where ?? {}).map(([name, test]) => [hidden(name), test]);
  return { path, ...(where.length > 0 && { where: Object.fromEntries(where) }) };
}

/** The action for GET, where the mapping has one for each method. */
function actionForGet(action: Literal): Literal {
  return action instanceof Map ? action.get("GET") : action;
}

function whyNoPage({ written, path, settings, doubt }: Mapping): string | undefined {
  if (path === undefined) return doubt;
  if (/^\d{3}$/.test(written)) return "it is for a status code";
  if (settings.has("redirect")) return "it is a redirect";
  const methods = [settings.get("method")].flat();
  if (methods.every((method) => typeof method === "string" && !/^(?:GET|ANY|\*)$/i.test(method)))
    return `its method is ${methods.join(", ").toUpperCase() || "none"}, not GET`;
  const action = settings.get("action");
  if (action instanceof Map && !action.has("GET")) return "it has no action for the method GET";
  if (path.startsWith("/")) return undefined;
  return doubt ? `${doubt}. ${BY_HAND}` : 'its path does not start with "/"';
}

/** `/books.json` and `/book/list` are different pages, even if one action serves both. */
function formatOf({ segments }: Pattern): string | undefined {
  const text = segments.findLast(({ optional }) => !optional)?.texts.at(-1) ?? "";
  return /\.(?!html?$)([a-z]\w*)$/i.exec(text)?.[1];
}

/** The route, or the reason that there is none. */
function routeFor({ settings, ignored, constraints, parent }: Mapping, path: string): RouteSettings | string {
  const pattern = parsePattern(path, false);
  const { segments, format } = pattern;
  const names = variablesOf(segments);
  const values = new Map(
    [...settings].map(([name, value]) => [name, name === "action" ? actionForGet(value) : value]),
  );
  for (const [name, value] of values) {
    if (value === undefined) return `its ${name} is computed at run time`;
    if (typeof value === "object") return `its ${name} is not one value`;
    if (NOT_PARAMS.includes(name)) continue;
    if (names.includes(name)) return `its ${name} is both fixed and a variable of its path`;
  }
  if (values.has("uri")) return "it forwards to another URI";
  // With `id: "7"` as an argument, the action gets no id. The page may be any page, unless `canonical` names it.
  const [unread] = ignored;
  if (unread !== undefined && !values.has("canonical"))
    return `Grails ignores its argument ${unread}, and reads such a value only from the closure: { ${unread} = … }`;

  const formatName = format && /(\w+)\}?\)\?$/.exec(path)?.[1];
  const own = constraintsOn(pattern, formatName, constraints);
  const stuck = own.find(({ name, test }) => test === undefined || !names.includes(name ?? ""));
  if (stuck)
    return `its constraint ${stuck.name ? `${stuck.rule} on $${stuck.name}` : "code"} cannot be translated`;
  // In a route, a rest may be empty. In Grails, only an optional one may.
  const filledRests = segments.flatMap(({ rest, optional, names: [name] }): Constraint[] =>
    rest && !optional && name ? [{ name, rule: "rest", test: ".+" }] : [],
  );
  const where = whereOf([...own, ...filledRests]);
  if (!where) return "its constraints cannot be translated together";

  const has = (name: string): boolean => values.has(name) || names.includes(name);
  const isView = has("view") && !has("action");
  if (!isView && !has("controller") && parent) values.set("controller", parent);
  if (!has("view") && !has("controller")) return "it names no controller and no view";
  const canonical = values.get("canonical");
  // A view, or an action behind a wildcard, can show another page at each of its URLs.
  const namesPage = !isView && has("controller") && !names.includes("") && unread === undefined;
  if (!namesPage && names.includes("controller")) return "its $controller does not say which page it shows";
  const ending = formatOf(pattern);
  if (ending && !has("format")) values.set("format", ending);
  const order = new Set(["namespace", "controller", "action", ...values.keys()]);
  const params = namesPage ? [...order].filter((name) => values.has(name) && !NOT_PARAMS.includes(name)) : [];
  return {
    path,
    ...(Object.keys(where).length > 0 && { where }),
    ...(params.length > 0 && {
      params: Object.fromEntries(params.map((name) => [name, String(values.get(name))])),
    }),
    ...(typeof canonical === "string" && { canonical }),
  };
}

export function translate(mapping: Mapping): Outcome {
  const noPage = whyNoPage(mapping);
  if (noPage) return { mapping, route: undefined, reason: noPage };
  const path = asPattern(mapping.path ?? "");
  const fault = patternFault(path);
  const result = mapping.doubt ?? (fault ? `its path ${fault}` : routeFor(mapping, path));
  if (typeof result !== "string") return { mapping, route: result, reason: undefined };
  const wide = widened(path);
  if (!wide || (mapping.doubt && isShapeless(wide))) {
    return { mapping, route: undefined, reason: `${result}. ${BY_HAND}` };
  }
  const isUnchecked = (variable: string): boolean =>
    mapping.doubt !== undefined ||
    mapping.constraints.some(({ name, rule }) => name === undefined || name === variable || rule === "none");
  return { mapping, route: pathAlone({ path: wide }, isUnchecked), reason: result };
}
