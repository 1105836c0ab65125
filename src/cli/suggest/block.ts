/** Prints proposed settings as a block for wrangler.toml, with the evidence and the score as comments. */
import type { Settings } from "../../settings/settings.ts";
import { count, plain } from "../io/output.ts";
import type { Evidence } from "./probe/trial.ts";
import { pathAndQuery } from "./probe/urls.ts";
import type { Score, Tally } from "./score.ts";

/** The settings that can be learned, and then the other kinds of evidence. */
const ORDER = [
  "site",
  "existing",
  "restore",
  "sync_rendered",
  "exclude",
  "defaults",
  "tracking",
  "merge_slashes",
  "lowercase",
  "index_files",
  "extensions",
  "trailing_slash",
  "escapes",
  "routes",
  "overrides",
  "duplicate",
  "wrong",
];

/** A crawled name cannot end the comment, as its line breaks are escaped. */
export function comment(line: string): string {
  return `# ${plain(line)}`;
}

function subjectOf({ kind, name }: Evidence): string {
  if (kind === "duplicate" || kind === "wrong") return pathAndQuery(name);
  if (kind === "parameter" || kind === name) return name;
  return `${kind === "routes" ? "route" : kind} ${name}`;
}

function commentsOn(evidence: Evidence): string[] {
  const [example] = evidence.examples;
  const lines = [`${subjectOf(evidence)}: ${evidence.reason}`];
  if (example) {
    const { url, other, outcome } = example;
    const isElsewhere = new URL(other).origin !== new URL(url).origin;
    lines.push(`  ${pathAndQuery(url)} against ${isElsewhere ? other : pathAndQuery(other)}: ${outcome}`);
  }
  return lines.map(comment);
}

/** Each key below its evidence. `write` spells a value; without it, only the evidence is shown. */
export function blockOf(
  settings: Settings,
  evidence: readonly Evidence[],
  write?: (value: unknown) => string,
): string[] {
  const values: Record<string, unknown> = { ...settings };
  return ORDER.flatMap((key) => {
    const said = evidence
      .filter(({ kind }) => (kind === "parameter" ? "exclude" : kind) === key)
      .flatMap(commentsOn);
    const value = !write || values[key] === undefined ? [] : [`${key} = ${write(values[key])}`];
    return said.length > 0 ? ["", ...said, ...value] : value;
  });
}

export function scoreLines({ pages, duplicates, before, after }: Score): string[] {
  const cell = (value: string | number): string => value.toLocaleString("en").padStart(8);
  const row = (label: string, key: keyof Tally): string =>
    label.padEnd(22) + cell(before[key]) + cell(after[key]);
  return [
    `Score: ${count(pages, "indexable page")}, with ${count(duplicates, "duplicate")} among them.`,
    " ".repeat(22) + cell("before") + cell("after"),
    row("duplicates folded", "folded"),
    row("duplicates left", "left"),
    row("wrong canonicals", "wrong"),
    ...(before.unverified + after.unverified > 0 ? [row("unverified canonicals", "unverified")] : []),
  ].map(comment);
}
