/** The files that `suggest` builds on and writes: the wrangler configuration, and the CSV of overrides. */
import type { Settings } from "../../settings/settings.ts";
import { readText, writeText } from "../io/files.ts";
import { toCsv } from "../sheets/csv.ts";
import { pathAndQuery } from "../url/key.ts";
import type { Scope } from "../url/scope.ts";
import { type Destination, hostKeyFor, inForce } from "../write/destination.ts";
import { type Written, writeSettings } from "../write/write.ts";
import type { Learned } from "./learn.ts";
import { lineOf, type WrongRule } from "./saved-rules.ts";

/** A wrong rule of the user's, and where it is saved. */
export type PlacedRule = WrongRule & { file: string; line: number | undefined };

/** What became of the files. One that fails must not cost the others, or the result of the crawl. */
export interface Saved {
  written?: Written | undefined;
  overridesFile?: string | undefined;
  errors: string[];
}

function siteOf({ site, given }: Scope): string {
  return site === given ? given.origin : site.href.replace(/\/+$/, "");
}

/** Paths, so that the rows hold whatever `site` is. One that starts with `//` would be read as a host. */
function csvOf(rows: Learned["rows"], scope: Scope): string {
  const cell = (url: string): string =>
    (pathAndQuery(url).startsWith("//") ? scope.site.origin : "") + pathAndQuery(url);
  return toCsv([["url", "canonical"], ...[...rows].map((row) => row.map(cell)).sort()]);
}

export function baseFor(
  scope: Scope,
  destination: Destination | undefined,
): { base: Settings; hostKey?: string | undefined } {
  const site = siteOf(scope);
  if (!destination?.settings) return { base: destination ? { site } : { site, exclude: [] } };
  const hostKey = hostKeyFor(destination.settings, [scope.given, scope.site]);
  return { base: { ...inForce(destination.settings, hostKey), site }, hostKey };
}

export async function save(
  result: Learned,
  scope: Scope,
  file: string | undefined,
  destination: Destination | undefined,
): Promise<Saved> {
  const errors: string[] = [];
  const fail = (error: Error): undefined => void errors.push(error.message);
  const overridesFile = file && (await writeText(file, csvOf(result.rows, scope)).then(() => file, fail));
  const written =
    destination &&
    (await writeSettings(destination, result.settings, baseFor(scope, destination).hostKey).catch(fail));
  return { written, overridesFile, errors };
}

/** Reads the file again, as `--write` may have moved its lines. */
export async function placeRules(
  rules: readonly WrongRule[],
  scope: Scope,
  destination: Destination | undefined,
): Promise<PlacedRule[]> {
  if (!destination || rules.length === 0) return [];
  const { file } = destination.project;
  const text = await readText(file).catch(() => "");
  const { hostKey } = baseFor(scope, destination);
  return rules.map((rule) => ({ ...rule, file, line: lineOf(rule, text, destination, hostKey) }));
}
