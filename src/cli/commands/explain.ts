/** `edge-canonical explain`: the canonical that the settings give a URL, and why. */
import type { Decision, ParameterChange, ResolveReason } from "../../resolve/decision.ts";
import { createResolver, type Resolver } from "../../resolver.ts";
import { loadSettings } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import {
  COULD_NOT_RUN,
  type CommonOptions,
  count,
  FAULTS,
  FINE,
  paint,
  plain,
  print,
  printJson,
  warn,
} from "../io/output.ts";
import type { ReadOptions } from "../url-lists/listed.ts";
import { describePrivate, isPrivate } from "../url-lists/private.ts";
import { hasNoUrls, readList } from "../url-lists/read-list.ts";

/** The results are held in memory, and printed as one JSON text. */
const MAX_LOGGED_URLS = 500_000;

const REASONS: Record<ResolveReason, string> = {
  route: "a route matches the URL",
  request: "no route matches, so the URL keeps its path",
  "no-route": "no route matches, and resolve_from_request is false",
  "route-off": "the route has canonical = false",
  "outside-base": "the path is outside the site's base path",
  cycle: "the routes send this URL back to a route that it has already passed",
  "url-too-long": "the URL is over 16,384 characters",
};

const WHY: Record<ParameterChange["why"], string> = {
  exclude: "it is listed in exclude",
  "page-exclude": "the page excludes it",
  defaults: "it has its default value",
  drop_empty: "it is empty, and drop_empty is set",
  renamed: "the route's canonical gives it another name",
  tracking: "it is a known tracking parameter or session id",
  include: "it is not listed in include",
  unused: "the route's canonical does not use it",
  variable: "the route has a variable of this name",
  "no-variable": "the path of the chosen route has no variable for it",
};

export function describeDecision({ canonical, reason, routes, parameters }: Decision): string[] {
  const row = (label: string, text: string): string => `  ${paint("dim", label.padEnd(10))} ${text}`;
  const via = routes.slice(1, -1);
  return [
    row("canonical", canonical === null ? paint("yellow", "none") : paint("green", canonical)),
    row("reason", `${reason}: ${REASONS[reason]}`),
    ...routes.slice(0, 1).map((route) => row("matched", plain(route))),
    ...via.map((route) => row("via", plain(route))),
    ...(canonical === null ? [] : routes.slice(-1)).map((route) => row("won", plain(route))),
    ...parameters.map(({ name, change, why }) =>
      row("parameter", plain(`${name}: ${change}, because ${WHY[why]}`)),
    ),
  ];
}

/** The decision, or what is wrong with the URL. */
export function tryResolve(resolve: Resolver, url: string): Decision | { error: string } {
  try {
    return resolve(url);
  } catch (error) {
    if (error instanceof TypeError) return { error: error.message };
    throw error;
  }
}

/** A list's lines are all explained, in their order. Of a log, each page is explained once, unless it is private. */
async function urlsOnInput(options: ReadOptions, mayBeEmpty: boolean): Promise<string[]> {
  const listed: string[] = [];
  const logged = new Set<string>();
  let privateLines = 0;
  const notes = await readList("-", options, (entry) => {
    if (entry.knownTo === "list") listed.push(entry.text);
    else if (isPrivate(entry)) privateLines++;
    else if (logged.add(entry.text).size > MAX_LOGGED_URLS)
      throw new CannotRun(`The log has over ${count(MAX_LOGGED_URLS, "different URL")}. Give a part of it.`);
  });
  if (notes.length === 0 && !mayBeEmpty) throw hasNoUrls("-");
  if (privateLines > 0) notes.push(describePrivate(privateLines));
  for (const note of notes) warn(`note: ${note}`);
  return [...listed, ...logged];
}

async function urlsFrom(given: readonly string[], options: ReadOptions): Promise<string[]> {
  const typed = given
    .map((url) => url.trim().replace(/^"(.*)"$/, "$1"))
    .filter((url) => url && url !== "-" && !url.startsWith("#"));
  const readsInput = given.includes("-") || (given.length === 0 && !process.stdin.isTTY);
  return readsInput ? [...typed, ...(await urlsOnInput(options, typed.length > 0))] : typed;
}

export async function explain(given: string[], options: CommonOptions & ReadOptions): Promise<number> {
  const resolve = createResolver((await loadSettings(options)).settings);
  const urls = await urlsFrom(given, options);
  if (urls.length === 0) throw new CannotRun('Give a URL, as in: edge-canonical explain "/shop?sort=price"');
  const results = urls.map((url) => ({ url, ...tryResolve(resolve, url) }));
  if (options.json) printJson({ results });
  for (const result of options.json ? [] : results) {
    print(
      paint("bold", result.url),
      ...("error" in result ? [`  ${paint("red", result.error)}`] : describeDecision(result)),
    );
  }
  if (results.some((result) => "error" in result)) return COULD_NOT_RUN;
  return results.some((result) => "reason" in result && result.reason === "cycle") ? FAULTS : FINE;
}
