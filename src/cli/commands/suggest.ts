/** `edge-canonical suggest`: learns settings from a site by experiment. */
import { resolve as resolvePath } from "node:path";
import { decode } from "../../resolve/escapes.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import type { CrawlOptions } from "../gather/crawl.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { checkWritable } from "../io/files.ts";
import {
  COULD_NOT_RUN,
  type CommonOptions,
  count,
  FAULTS,
  FINE,
  plain,
  print,
  printJson,
  warn,
} from "../io/output.ts";
import { scopeFor } from "../load/scope-for.ts";
import { STOPPED } from "../report/wording.ts";
import { type Learned, learn } from "../suggest/learn.ts";
import {
  comment,
  evidenceLines,
  reasonLines,
  reviewLines,
  scoreLines,
  settingLines,
  wrongRuleLines,
} from "../suggest/print.ts";
import { baseFor, type PlacedRule, placeRules, type Saved, save } from "../suggest/save.ts";
import { type Study, study } from "../suggest/study.ts";
import { pathAndQuery } from "../url/key.ts";
import { readUrlLists, type UrlListOptions } from "../url-lists/read-url-lists.ts";
import { findDestination } from "../write/destination.ts";
import { tomlHeader } from "../write/edit-toml.ts";
import { settingsPathFor, type Written } from "../write/write.ts";

interface SuggestOptions extends CommonOptions, CrawlOptions, UrlListOptions {
  samples: number;
  write?: boolean;
  includeReview?: boolean;
  verbose?: boolean;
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
      `--overrides ${JSON.stringify(file)} cannot be used. Name a file of its own, as overrides.csv.`,
    );
  await checkWritable(file);
}

function savedLines({ file, diff }: Written): string[] {
  const lines = diff === "" ? [] : diff.split("\n").map((line) => line.split("\t").map(plain).join("\t"));
  return ["", ...lines, comment(diff ? `Wrote ${file}.` : `${file} needs no change.`)];
}

function nextSteps(
  { rows }: Learned,
  origin: string,
  { render }: SuggestOptions,
  { overridesFile }: Saved,
): string[] {
  const unsaved = `${count(rows.size, "URL")} can be merged one by one. To save them, add --overrides FILE.`;
  const onRows = overridesFile ? `Next: edge-canonical overrides import ${overridesFile}` : unsaved;
  const audit = `Next: edge-canonical audit ${origin} --preview${render ? " --render" : ""}`;
  return ["", ...[...(rows.size > 0 ? [onRows] : []), audit].map(comment)];
}

function printText(
  { result, prober, notes }: Study<Learned>,
  options: SuggestOptions,
  saved: Saved,
  wrongRules: readonly PlacedRule[],
): void {
  const { crawl } = prober;
  const { origin } = crawl.client.scope.given;
  const heading = [
    `Learned from ${count(crawl.pages.size, "URL")} of ${origin} and ${count(prober.fetches, "experiment")}.`,
    ...(crawl.stopped ? [STOPPED[crawl.stopped]] : []),
    ...notes,
  ].map(comment);
  const settings = saved.written
    ? [...reasonLines(result), ...savedLines(saved.written)]
    : [
        comment("Check that site is the public address."),
        tomlHeader(settingsPathFor(options.env || undefined)),
        ...settingLines(result),
      ];
  // A wrong canonical that no one rule explains is always shown.
  const evidence = result.evidence.filter(
    ({ kind }) => options.verbose || (kind === "wrong" && wrongRules.length === 0),
  );
  print(
    ...heading,
    ...settings,
    ...reviewLines(result.review, options.includeReview === true),
    ...wrongRules.flatMap((rule) =>
      wrongRuleLines(rule, rule.line ? `${rule.file}, line ${rule.line}` : rule.file),
    ),
    ...evidenceLines(evidence),
    ...scoreLines(result.score),
    ...nextSteps(result, origin, options, saved),
  );
}

export async function suggest(url: string, options: SuggestOptions): Promise<number> {
  const prefer = (options.prefer ?? []).map(readPrefix);
  const destination = options.write ? await findDestination(options) : undefined;
  const loaded = destination && !destination.settings ? undefined : await loadSettingsIfAny(options);
  const scope = scopeFor(url, options.site, loaded);
  const file = options.overrides;
  if (file !== undefined) await checkOverridesFile(file, (destination ?? loaded)?.project.file);

  const urlLists = await readUrlLists(options, scope);

  const studied = await study(scope, { ...options, urlLists }, (prober) =>
    learn(prober, {
      base: baseFor(scope, destination).base,
      saved: loaded && !destination ? baseFor(scope, loaded).base : undefined,
      prefer,
      usesOverrides: file !== undefined,
      includeReview: options.includeReview === true,
    }),
  );
  const { result, prober, notes } = studied;
  const { settings, review, evidence, score, rows } = result;
  const { stopped, pages, client } = prober.crawl;
  if (destination && !destination.settings && !options.site)
    notes.push(`Check that site = ${JSON.stringify(settings.site)} is the public address.`);
  notes.push(...result.unmatched.map((prefix) => `--prefer ${JSON.stringify(prefix)} matched no page.`));

  const isCutShort = stopped === "interrupted" || stopped === "retry-after";
  if (isCutShort && (destination || file !== undefined))
    notes.push("No file was written, because the run was interrupted.");
  const saved: Saved = isCutShort ? { errors: [] } : await save(result, scope, file, destination);
  const wrongRules = await placeRules(result.wrongRules, scope, destination ?? loaded);

  for (const error of saved.errors) warn(error);
  if (options.json)
    printJson({
      settings,
      review,
      wrongRules: wrongRules.map(({ settings, file, line, trials: [example] }) => ({
        settings,
        file,
        line,
        example,
      })),
      evidence,
      pages: pages.size,
      stopped,
      score,
      overrides: { rows: rows.size, file: saved.overridesFile ?? null },
      notes,
      archive: client.archive?.use ?? null,
      written: saved.written,
      error: saved.errors.join("\n") || undefined,
    });
  else printText(studied, options, saved, wrongRules);
  if (saved.errors.length > 0 || stopped === "retry-after") return COULD_NOT_RUN;
  return score.after.wrong > 0 ? FAULTS : FINE;
}
