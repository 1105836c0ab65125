/** One mapping as a route, or the reason that it is skipped. */
import { parsePattern, variablesOf } from "../../resolve/pattern.ts";
import type { RouteSettings } from "../../settings/settings.ts";
import { type Constraint, whereOf } from "./constraints.ts";
import type { Mapping } from "./mapping.ts";
import { asPattern, patternFault, widened } from "./paths.ts";
import type { Literal } from "./syntax.ts";

export interface Outcome {
  mapping: Mapping;
  /** For a skipped mapping that serves pages, a route that only keeps others from claiming its URLs. */
  route: RouteSettings | undefined;
  /** Why it is skipped. */
  reason: string | undefined;
}

/** They say how a request is handled, and not which page it gets. */
const NOT_PARAMS = ["method", "parseRequest", "version", "view", "canonical", "excludes", "includes"];

/**
 * A route that names no page. Under their own names, `$controller` would be mapped in reverse, and a variable
 * in `unchecked` would be filled from the query, whatever its value.
 */
export function pathAlone(
  route: RouteSettings,
  unchecked: readonly (string | undefined)[] = [],
): RouteSettings {
  const hidden = (name: string, optional = false): string =>
    name === "controller" || (optional && unchecked.includes(name)) ? `_${name}` : name;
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
  const method = settings.get("method");
  if (typeof method === "string" && !/^(?:GET|ANY|\*)$/i.test(method))
    return `its method is ${method.toUpperCase()}, not GET`;
  const action = settings.get("action");
  if (action instanceof Map && !action.has("GET")) return "it has no action for the method GET";
  return path.startsWith("/") ? undefined : (doubt ?? 'its path does not start with "/"');
}

/** The route, or what stands in its way. */
function routeFor({ settings, constraints, parent }: Mapping, path: string): RouteSettings | string {
  const { segments, format } = parsePattern(path, false);
  const names = variablesOf(segments);
  const values = new Map(
    [...settings].map(([name, value]) => [name, name === "action" ? actionForGet(value) : value]),
  );
  for (const [name, value] of values) {
    if (value === undefined) return `its ${name} is computed at run time`;
    if (NOT_PARAMS.includes(name)) continue;
    if (typeof value === "object") return `its ${name} is not one value`;
    if (names.includes(name)) return `its ${name} is both fixed and a variable of its path`;
  }
  if (values.has("uri")) return "it forwards to another URI";

  const formatName = format && /(\w+)\}?\)\?$/.exec(path)?.[1];
  const own = constraints.filter(
    ({ name }) => name === undefined || name === formatName || names.includes(name),
  );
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
  const namesPage = !isView && has("controller") && !names.includes("");
  if (!namesPage && names.includes("controller")) return "its $controller does not say which page it shows";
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
  const constrained = mapping.constraints.map(({ name }) => name);
  return { mapping, route: wide ? pathAlone({ path: wide }, constrained) : undefined, reason: result };
}
