/** `edge-canonical suggest`: learns settings from a site by experiment. */
import { resolve as resolvePath } from "node:path";
import { decode } from "../../resolve/escapes.ts";
import type { Settings } from "../../settings/settings.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import type { CrawlOptions } from "../gather/crawl.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { checkWritable, writeText } from "../io/files.ts";
import { type CommonOptions, count, FAULTS, FINE, plain, print, printJson } from "../io/output.ts";
import { scopeFor } from "../load/scope-for.ts";
import { STOPPED } from "../report/wording.ts";
import { toCsv } from "../sheets/csv.ts";
import { blockOf, comment, scoreLines } from "../suggest/block.ts";
import { type Learned, learn } from "../suggest/learn.ts";
import { pathAndQuery } from "../suggest/probe/urls.ts";
import { type Study, study } from "../suggest/study.ts";
import type { Scope } from "../url/scope.ts";
import { type Destination, findDestination, hostKeyFor, inForce } from "../write/destination.ts";
import { tomlHeader, tomlValue } from "../write/edit-toml.ts";
import { settingsPathFor, type Written, writeSettings } from "../write/write.ts";

interface SuggestOptions extends CommonOptions, CrawlOptions {
  samples: number;
  write?: boolean;
  overrides?: string;
  prefer?: string[];
}

function readPrefix(prefix: string): string {
  if (/^https?:\/\//i.test(prefix) && URL.canParse(prefix)) return decode(pathAndQuery(prefix));
  if (prefix.startsWith("/") && !prefix.includes("*")) return decode(prefix);
  throw new CannotRun(
    `--prefer ${JSON.stringify(prefix)} is not the start of a path. Write it as /en/, with no wildcard.`,
  );
}

async function checkOverridesFile(file: string, configFile: string | undefined): Promise<void> {
  if (file === "-" || file === "" || (configFile && resolvePath(file) === resolvePath(configFile)))
    throw new CannotRun(
      `--overrides ${JSON.stringify(file)} will not do. Name a file of its own, as overrides.csv.`,
    );
  await checkWritable(file);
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

function printText(
  { result, prober, notes }: Study<Learned>,
  options: SuggestOptions,
  written: Written | undefined,
): void {
  const { crawl } = prober;
  const { origin } = crawl.client.scope.given;
  const heading = [
    `Learned from ${count(crawl.pages.size, "URL")} of ${origin} and ${count(prober.fetches, "experiment")}.`,
    ...(crawl.stopped ? [STOPPED[crawl.stopped]] : []),
    ...notes,
  ].map(comment);
  const next = [
    ...(options.overrides && result.rows.size > 0
      ? [`edge-canonical overrides import ${options.overrides}`]
      : []),
    `edge-canonical audit ${origin} --preview${options.render ? " --render" : ""}`,
  ].join(", and ");
  const body = written
    ? [
        ...blockOf(result.settings, result.evidence),
        "",
        ...written.diff.split("\n").map((line) => line.split("\t").map(plain).join("\t")),
        comment(
          `${written.diff ? `Wrote ${written.file}` : `${written.file} needs no change`}. Next: ${next}`,
        ),
      ]
    : [
        comment(`Check that site is the public address. Then: ${next}`),
        tomlHeader(settingsPathFor(options.env || undefined)),
        ...blockOf(result.settings, result.evidence, tomlValue),
      ];
  print(...heading, ...body, "", ...scoreLines(result.score));
}

function baseFor(
  scope: Scope,
  destination: Destination | undefined,
): { base: Settings; hostKey?: string | undefined } {
  const site = siteOf(scope);
  if (!destination?.settings) return { base: destination ? { site } : { site, exclude: [] } };
  const hostKey = hostKeyFor(destination.settings, [scope.given, scope.site]);
  return { base: { ...inForce(destination.settings, hostKey), site }, hostKey };
}

export async function suggest(url: string, options: SuggestOptions): Promise<number> {
  const prefer = (options.prefer ?? []).map(readPrefix);
  const destination = options.write ? await findDestination(options) : undefined;
  const loaded = destination && !destination.settings ? undefined : await loadSettingsIfAny(options);
  const scope = scopeFor(url, options.site, loaded);
  const file = options.overrides;
  if (file !== undefined) await checkOverridesFile(file, (destination ?? loaded)?.project.file);

  const studied = await study(scope, options, (prober) =>
    learn(prober, { base: baseFor(scope, destination).base, prefer, usesOverrides: file !== undefined }),
  );
  const { result, prober, notes } = studied;
  const { settings, evidence, score, rows } = result;
  const { stopped, pages } = prober.crawl;
  if (destination && !destination.settings && !options.site)
    notes.push(`Check that site = ${JSON.stringify(settings.site)} is the public address.`);
  notes.push(...result.unmatched.map((prefix) => `--prefer ${JSON.stringify(prefix)} matched no page.`));

  let written: Written | undefined;
  let failure: unknown;
  if (stopped === "interrupted") {
    if (destination || file !== undefined)
      notes.push("No file was written, because the run was interrupted.");
  } else {
    if (file !== undefined) await writeText(file, csvOf(rows, scope));
    try {
      written =
        destination && (await writeSettings(destination, settings, baseFor(scope, destination).hostKey));
    } catch (error) {
      failure = error;
    }
  }
  const overrides = { rows: rows.size, file: stopped === "interrupted" ? null : (file ?? null) };
  // What was learned is shown even if it could not be written, so that the crawl is not lost.
  if (!options.json) printText(studied, options, written);
  if (failure) throw failure;
  if (options.json)
    printJson({ settings, evidence, pages: pages.size, stopped, score, overrides, notes, written });
  return score.after.wrong > 0 ? FAULTS : FINE;
}
