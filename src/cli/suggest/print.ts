/** What `suggest` prints. All but the written settings are comments, so the whole is valid in wrangler.toml. */
import type { Settings } from "../../settings/settings.ts";
import { inlineToml } from "../io/inline-toml.ts";
import { count, plain } from "../io/output.ts";
import { pathAndQuery } from "../url/key.ts";
import { tomlValue } from "../write/edit-toml.ts";
import type { Learned } from "./learn.ts";
import { describeOther, type Evidence, type Trial } from "./probe/trial.ts";
import type { ReviewItem } from "./review.ts";
import type { WrongRule } from "./saved-rules.ts";
import type { Score, Tally } from "./score.ts";

/** A crawled name cannot end the comment, as its line breaks are escaped. */
export function comment(line: string): string {
  return line === "" ? "#" : `# ${plain(line)}`;
}

function otherOf({ url, other }: Trial): string {
  return new URL(other).origin === new URL(url).origin ? pathAndQuery(other) : other;
}

function tomlLines(settings: Partial<Settings>): string[] {
  return Object.entries(settings)
    .map(
      ([key, value]) =>
        `${key} = ${key === "routes" && settings.routes?.length !== 1 ? tomlValue(value) : inlineToml(value)}`,
    )
    .flatMap((text) => text.split("\n"));
}

/** Each setting below the reasons for it. */
export function settingLines({ settings, rules }: Learned): string[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    const reasons = rules
      .filter((rule) => Object.keys(rule.settings)[0] === key)
      .map(({ reason }) => comment(reason));
    return [...(reasons.length > 0 ? ["", ...reasons] : []), `${key} = ${tomlValue(value)}`];
  });
}

/** For `--write`, where the difference shows the settings. */
export function reasonLines({ rules }: Learned): string[] {
  return rules.length === 0 ? [] : ["", ...rules.map(({ reason }) => comment(reason))];
}

export function reviewLines(review: readonly ReviewItem[], isIncluded: boolean): string[] {
  if (review.length === 0) return [];
  const heading = isIncluded
    ? ["For review, and included above. Remove a rule if your answer is no."]
    : [
        "For review. If your answer is yes, add the rule to your settings. --include-review adds them all.",
        "If you have that key already, add to its list or table. Do not write the key twice.",
      ];
  const items = review.flatMap(({ question, example, settings }) => {
    const naming = example.other === example.url ? "" : ` would name ${otherOf(example)}`;
    const isInQuestion = question.includes(` ${pathAndQuery(example.url)} `);
    const lines = [
      ...(isInQuestion ? [] : [`Example: ${pathAndQuery(example.url)}${naming}`]),
      ...tomlLines(settings),
    ];
    return [question, ...lines.map((line) => `  ${line}`)];
  });
  return ["", ...[...heading, "", ...items].map(comment)];
}

/** `place` is the file, with the line if it was found. */
export function wrongRuleLines({ settings, trials }: WrongRule, place: string): string[] {
  const [trial] = trials;
  const lines = [
    `A saved rule gives ${count(trials.length, "page")} a wrong canonical. Remove it from ${place}:`,
    ...tomlLines(settings).map((line) => `  ${line}`),
    `  Example: ${pathAndQuery(trial.url)} names ${otherOf(trial)}, which is ${describeOther(trial)}.`,
  ];
  return ["", ...lines.map(comment)];
}

function subjectOf({ kind, name }: Evidence): string {
  if (kind === "duplicate" || kind === "wrong") return pathAndQuery(name);
  if (kind === "parameter" || kind === name) return name;
  return kind === "routes" ? `route ${name}` : `${kind} = ${name}`;
}

export function evidenceLines(evidence: readonly Evidence[]): string[] {
  const lines = evidence.flatMap((entry) => [
    `${subjectOf(entry)}: ${entry.reason}`,
    ...entry.examples
      .slice(0, 1)
      .map((trial) => `  ${pathAndQuery(trial.url)} compared with ${otherOf(trial)}: ${trial.outcome}`),
  ]);
  return lines.length === 0 ? [] : ["", ...lines.map(comment)];
}

export function scoreLines({ pages, duplicates, before, after }: Score): string[] {
  const cell = (value: string | number): string => value.toLocaleString("en").padStart(8);
  const row = (label: string, key: keyof Tally): string =>
    label.padEnd(22) + cell(before[key]) + cell(after[key]);
  const lines = [
    `Score: ${count(pages, "indexable URL")}, with ${count(duplicates, "duplicate")} among them.`,
    " ".repeat(22) + cell("before") + cell("after"),
    row("duplicates merged", "folded"),
    row("duplicates left", "left"),
    row("wrong canonicals", "wrong"),
    ...(before.unverified + after.unverified > 0 ? [row("unverified canonicals", "unverified")] : []),
  ];
  return ["", ...lines.map(comment)];
}
