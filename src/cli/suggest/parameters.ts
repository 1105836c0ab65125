/** Learns which parameters select content, by fetching pages without each one. */
import { escapeCharacter } from "../../resolve/escapes.ts";
import { entryOf } from "../../resolve/path-index.ts";
import { decodeQueryText, type Pair, readPair, writeQuery } from "../../resolve/query.ts";
import { isTracker } from "../../resolve/tracking.ts";
import type { RouteSettings, Settings } from "../../settings/settings.ts";
import type { ContentPage } from "../content/compare.ts";
import { count } from "../output.ts";
import { type Evidence, evidenceOf, isChange, type Lab, sectionOf, spread, type Trial } from "./lab.ts";

/** One comparison may be a coincidence. */
const ENOUGH = 2;
/** With these, a value that changes nothing is likely the default, and values that were not seen do select. */
const SELECTS =
  /^(?:id|p|s|q|page[ds]?|pg|start|offset|limit|sort|order|orderby|lang|locale|hl|view|tab|variant|cat|category|tag|search|query|filter|type)$/;

interface Parameter {
  /** As first seen. */
  name: string;
  /** Its value on each URL that has it. */
  values: Map<string, string>;
  trials: Trial[];
  /** Whether it changed the content with a value that no link had. */
  probe?: Trial | undefined;
}

interface Proposal {
  verdict: Evidence["verdict"];
  reason: string;
  exclude?: boolean;
  /** First segments under which it may be excluded, although it selects elsewhere. */
  sections?: string[];
  default?: string | undefined;
}

function pairsOf(url: string): Pair[] {
  return new URL(url).search.slice(1).split("&").filter(Boolean).map(readPair);
}

function replaced(url: string, name: string, value?: string): string {
  const pairs = pairsOf(url).flatMap((pair) => {
    if (pair.name.toLowerCase() !== name.toLowerCase()) return pair;
    return value === undefined ? [] : readPair(`${pair.text.split("=")[0]}=${value}`);
  });
  return url.replace(/\?.*/s, "") + writeQuery(pairs);
}

async function examine(lab: Lab, name: string, pages: readonly ContentPage[]): Promise<Parameter> {
  const valueOn = (url: string): string =>
    pairsOf(url)
      .filter((pair) => pair.name.toLowerCase() === name.toLowerCase())
      .map((pair) => decodeQueryText(pair.value))
      .join();
  const values = new Map(pages.map(({ url }) => [url, valueOn(url)]));
  const ordered = spread(pages, ({ url }) => `${values.get(url)} ${sectionOf(url)}`);
  const trials = await lab.run(ordered.map((page) => [page, replaced(page.url, name)]));
  // Links may show only `n=1`, the first page of many.
  const [first] = ordered;
  const value = first ? (values.get(first.url) ?? "") : "";
  const worthProbing =
    first && !trials.some(isChange) && new Set(values.values()).size === 1 && /^\d{1,2}$/.test(value);
  const [probe] = worthProbing
    ? await lab.run([[first, replaced(first.url, name, `${Number(value) + 1}`)]])
    : [];
  return { name, values, trials, probe: probe && isChange(probe) ? probe : undefined };
}

/** The commonest value that never changed the content. */
function idleValue({ values, trials }: Parameter): string | undefined {
  const score = new Map<string, number>();
  for (const trial of trials.filter(({ outcome }) => outcome !== "unknown")) {
    const value = values.get(trial.url) ?? "";
    score.set(value, (score.get(value) ?? 0) + (isChange(trial) ? Number.NEGATIVE_INFINITY : 1));
  }
  return [...score].filter(([, points]) => points > 0).sort((a, b) => b[1] - a[1])[0]?.[0];
}

function idleSections({ values, trials }: Parameter): string[] {
  const bySection = new Map<string, Trial[]>();
  for (const trial of trials) entryOf(bySection, sectionOf(trial.url), (): Trial[] => []).push(trial);
  const isIdle = (list: Trial[]): boolean =>
    list.every(({ outcome }) => outcome === "same") &&
    new Set(list.map(({ url }) => values.get(url))).size >= ENOUGH;
  return [...bySection]
    .filter(([section, list]) => /^[\w%-]+$/.test(section) && isIdle(list))
    .map(([section]) => section);
}

function judge(parameter: Parameter): Proposal {
  const { name, values, trials, probe } = parameter;
  const changed = trials.filter(isChange);
  const same = trials.filter(({ outcome }) => outcome === "same");
  const tried = new Set(same.map(({ url }) => values.get(url)));
  const idle = idleValue(parameter);
  const asDefault =
    idle === undefined ? "" : ` The value ${JSON.stringify(idle)} changed nothing, so it is a default.`;
  if (changed.length > 0 || probe) {
    const sections = probe || SELECTS.test(name.toLowerCase()) ? [] : idleSections(parameter);
    const what = probe
      ? "a value that no link had changed the content."
      : changed.every(({ outcome }) => outcome === "reordered")
        ? "it changed the order of the content. Exclude it if every list fits one page."
        : `it changed the content on ${changed.length} of ${count(changed.length + same.length, "URL")}.`;
    const where =
      sections.length > 0
        ? ` It changed nothing under /${sections.join(", /")}, so routes exclude it there.`
        : "";
    return {
      verdict: "kept",
      reason: `kept: ${what}${where || asDefault}`,
      sections,
      default: where ? undefined : idle,
    };
  }
  const seen = `${count(same.length, "URL")} with ${count(tried.size, "value")}`;
  if (isTracker(name.toLowerCase()))
    return {
      verdict: "proposed",
      reason: `a known tracker, which tracking leaves out. It changed nothing on ${seen}.`,
      exclude: true,
    };
  const untried = new Set(values.values()).size - tried.size;
  const isThin =
    same.length < ENOUGH ||
    (tried.size < ENOUGH && SELECTS.test(name.toLowerCase())) ||
    untried > tried.size * 10;
  if (!isThin)
    return {
      verdict: "proposed",
      reason: `excluded: it changed nothing on ${seen}${untried ? `; ${untried} more were not tried` : ""}.`,
      exclude: true,
    };
  const why = same.length === 0 ? "no URL with it could be compared" : `it was compared on only ${seen}`;
  return {
    verdict: "thin",
    reason: `not excluded, as the evidence is too thin: ${why}.${asDefault}`,
    default: idle,
  };
}

/** The name as a setting spells it, where `*` and a few others have a meaning. */
function settingName(name: string): string {
  return name.replace(/[%*,=&?]/g, escapeCharacter);
}

export async function learnParameters(
  lab: Lab,
): Promise<{ settings: Partial<Settings>; evidence: Evidence[] }> {
  const seen = new Map<string, { name: string; pages: ContentPage[] }>();
  for (const page of lab.pages) {
    // A bare pair with a slash is a forum's route, not a name.
    const names = pairsOf(page.url).filter(
      ({ name, text }) => name && (text.includes("=") || !text.includes("/")),
    );
    for (const [key, { name }] of new Map(names.map((pair) => [pair.name.toLowerCase(), pair]))) {
      entryOf(seen, key, () => ({ name, pages: [] as ContentPage[] })).pages.push(page);
    }
  }
  const judged: (Parameter & Proposal)[] = [];
  for (const [, { name, pages }] of [...seen].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const parameter = await examine(lab, name, pages);
    judged.push({ ...parameter, ...judge(parameter) });
  }

  const trackerSelects = judged.some(
    ({ name, verdict }) => verdict === "kept" && isTracker(name.toLowerCase()),
  );
  const exclude = judged.filter(
    (one) => one.exclude && (trackerSelects || !isTracker(one.name.toLowerCase())),
  );
  const defaults = judged.flatMap((one) =>
    one.default === undefined ? [] : [[settingName(one.name), one.default] as const],
  );
  const bySection = new Map<string, string[]>();
  for (const { name, sections = [] } of judged) {
    for (const section of sections) entryOf(bySection, section, (): string[] => []).push(settingName(name));
  }
  const routes: RouteSettings[] = [...bySection].map(([section, names]) => ({
    path: `/${section}/**`,
    exclude: names,
  }));
  const evidence = judged.map(({ name, verdict, reason, trials, probe }) =>
    evidenceOf("parameter", name, verdict, reason, probe ? [probe, ...trials] : trials),
  );
  if (trackerSelects)
    evidence.push(
      evidenceOf("tracking", "tracking", "proposed", "off: a known tracker changed the content.", []),
    );
  const settings: Partial<Settings> = {
    exclude: exclude.map(({ name }) => settingName(name)),
    ...(defaults.length > 0 && { defaults: Object.fromEntries(defaults) }),
    ...(trackerSelects && { tracking: false }),
    ...(routes.length > 0 && { routes }),
  };
  return { settings, evidence };
}
