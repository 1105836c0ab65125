/** `static excludes`: URLs that Grails keeps from every mapping, mostly those of static files. */
import { codeAt, type Mapping } from "./mapping.ts";
import { readPath } from "./paths.ts";
import { argumentsOf, declarationIn, type Locals } from "./syntax.ts";
import type { Token } from "./tokens.ts";

function excluded([first, more]: readonly Token[], locals: Locals): Mapping[] {
  if (!first) return [];
  if (first.kind !== "string" || more) {
    return [codeAt(first, "it computes excludes at run time. Add a route for each of their paths")];
  }
  // In `excludes`, a final star matches all that follows, slashes too.
  const path = readPath(first, locals).text.replace(/\/\*$/, "/**");
  return [{ ...codeAt(first, "it is in excludes, so no mapping applies to it"), path }];
}

/** An entry for each pattern that a class's statements exclude. */
export function excludedIn(statements: readonly Token[][], locals: Locals): Mapping[] {
  const value = statements.map(declarationIn).find((one) => one?.name === "excludes")?.value ?? [];
  const [list, more] = value;
  const items = list?.kind === "[" && !more ? argumentsOf(list.items).others : [value];
  return items.flatMap((item) => excluded(item, locals));
}
