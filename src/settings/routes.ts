/** Routes, from what the owner wrote to what the resolver uses. */
import { foldName, nameList } from "../resolve/name-list.ts";
import { PatternError, parsePattern, variablesOf } from "../resolve/pattern.ts";
import type { QueryRules } from "../resolve/query-rules.ts";
import type { Route } from "../resolve/route.ts";
import { parseTemplate, type RouteContext } from "../resolve/template.ts";
import { keyPath, type Problem } from "./problem.ts";
import { checkTable, isTable, ROUTE_KEYS } from "./schema.ts";
import type { QuerySettings } from "./settings.ts";

export function compileRules({ exclude, include, defaults = {}, drop_empty }: QuerySettings): QueryRules {
  return {
    exclude: exclude && nameList(exclude),
    include: include && nameList(include),
    defaults: new Map(
      Object.entries(defaults).map(([name, values]) => [foldName(name), [values].flat().map(String)]),
    ),
    dropEmpty: drop_empty,
  };
}

/** Unicode mode allows `\p{L}` but refuses harmless escapes like `\-`, so either mode will do. */
function compileWhere(source: string): RegExp {
  for (const flags of ["u", ""]) {
    try {
      return new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
    } catch {
      // Try the other mode. If both fail, the error below is thrown.
    }
  }
  throw new PatternError("is not a regular expression. Close its brackets, or escape them with \\.");
}

export function compileRoute(
  input: unknown,
  order: number,
  site: RouteContext,
  at: string,
  problems: Problem[],
): Route | undefined {
  if (!isTable(input) || input.path === undefined) {
    problems.push({
      path: at,
      value: input,
      message: 'has no path. Write a route as { path = "/blog/:slug" }.',
    });
    if (!isTable(input)) return undefined;
  }
  const known = problems.length;
  const written = checkTable(ROUTE_KEYS, input, at, problems);
  const refuse = (keys: string[], value: unknown, message: string): undefined => {
    problems.push({ path: keys.reduce(keyPath, at), value, message });
  };
  const attempt = <Result>(
    keys: string[],
    source: string,
    parse: (source: string) => Result,
  ): Result | undefined => {
    try {
      return parse(source);
    } catch (error) {
      if (error instanceof PatternError) return refuse(keys, source, error.message);
      throw error;
    }
  };

  const { path, canonical: target, exclude, include, defaults, drop_empty } = written;
  const pattern =
    path === undefined ? undefined : attempt(["path"], path, (text) => parsePattern(text, site.keepEscapes));
  const canonical =
    typeof target === "string" ? attempt(["canonical"], target, (text) => parseTemplate(text, site)) : target;
  const names = variablesOf(pattern?.segments ?? []).filter(Boolean);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) refuse(["path"], path, `uses :${repeated} twice. Rename one of them.`);

  const params = new Map(Object.entries(written.params ?? {}).map(([name, value]) => [name, String(value)]));
  for (const name of names.filter((variable) => params.has(variable))) {
    refuse(["params", name], params.get(name), "is also a variable of path. Remove one of the two.");
  }
  const variables = canonical
    ? [...names, ...variablesOf([...canonical.pattern.segments, ...canonical.query])]
    : names;
  const where = new Map<string, RegExp>();
  for (const [name, source] of Object.entries(written.where ?? {})) {
    const check = attempt(["where", name], source, compileWhere);
    if (check) where.set(name, check);
    if (pattern && !variables.includes(name)) {
      refuse(
        ["where", name],
        source,
        `is for a variable that this route does not have. Add :${name} to path, or remove it.`,
      );
    }
  }
  if (path === undefined || !pattern || problems.length > known) return undefined;
  const rules = [exclude, include, defaults, drop_empty].some((rule) => rule !== undefined)
    ? compileRules(written)
    : undefined;
  return { order, path, pattern, where, params, canonical, rules, existing: written.existing };
}
