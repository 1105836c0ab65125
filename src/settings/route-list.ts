/** One list of routes, compiled once for all the hosts that inherit it, because start-up has only 1 s of CPU. */
import { entryOf } from "../resolve/maps.ts";
import { indexByParams } from "../resolve/params-index.ts";
import { indexByPath } from "../resolve/path-index.ts";
import type { Route } from "../resolve/route.ts";
import type { Site } from "../resolve/site.ts";
import { locate, type RouteContext } from "../resolve/template.ts";
import { checkDestinations } from "./destinations.ts";
import { keyPath, type Problem } from "./problem.ts";
import { compileRoute } from "./routes.ts";
import { isTable } from "./schema.ts";

type IndexedRoutes = Pick<Site, "routes" | "byPath" | "byParams">;

/** Equal for two sites on which this route compiles to the same. */
function variantOf(input: unknown, context: RouteContext): string {
  if (!isTable(input) || typeof input.canonical !== "string") return "";
  const { elsewhere = "", path } = locate(input.canonical, context);
  return elsewhere + path;
}

export class RouteList {
  readonly #inputs: readonly unknown[];
  readonly #at: string;
  readonly #compiled = new Map<string, Route[]>();
  readonly #indexed = new Map<string, IndexedRoutes>();
  readonly #checked = new Map<readonly Route[], Set<string>>();

  /** `at` is the key path under which these routes were written. */
  constructor(inputs: readonly unknown[], at: string) {
    this.#inputs = inputs;
    this.#at = at;
  }

  /** A route's problems are reported for the first site that has them. */
  compileFor(context: RouteContext, problems: Problem[]): IndexedRoutes {
    const variants = this.#inputs.map((input) => variantOf(input, context));
    return entryOf(this.#indexed, JSON.stringify([context.keepEscapes, context.lowercase, variants]), () => {
      const routes = this.#inputs.flatMap((input, order) =>
        entryOf(this.#compiled, `${order} ${context.keepEscapes} ${variants[order]}`, () => {
          const route = compileRoute(input, order, context, keyPath(this.#at, order), problems);
          return route ? [route] : [];
        }),
      );
      return { routes, byPath: indexByPath(routes), byParams: indexByParams(routes, context.lowercase) };
    });
  }

  /** Checks where the routes lead, unless that has been done for a site with the same path rules and `include`. */
  checkFor(site: Site, include: readonly string[] | undefined, problems: Problem[]): void {
    const { extensions, indexFiles, trailingSlash, mergeSlashes, resolveFromRequest } = site;
    const key = JSON.stringify([
      extensions,
      indexFiles,
      trailingSlash,
      mergeSlashes,
      resolveFromRequest,
      include,
    ]);
    const checked = entryOf(this.#checked, site.routes, () => new Set<string>());
    if (!checked.has(key)) checkDestinations(site, this.#at, problems);
    checked.add(key);
  }
}
