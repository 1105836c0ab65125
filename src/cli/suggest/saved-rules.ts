/** Finds the rules in the user's own settings that make a wrong canonical, and their lines in the file. */
import { isDeepStrictEqual } from "node:util";
import { isTable } from "../../settings/schema.ts";
import type { Settings } from "../../settings/settings.ts";
import { parseProject, pickEnvironment } from "../config/project.ts";
import { type Destination, inForce } from "../write/destination.ts";
import type { Trial } from "./probe/trial.ts";
import { escapeRegExp } from "./routes/rewrite.ts";
import type { Draft } from "./verify/draft.ts";
import { Replay } from "./verify/replay.ts";
import { settingsOf } from "./verify/rule.ts";

/** One key, or one entry of a list or a table. */
interface SavedRule {
  settings: Partial<Settings>;
  /** Text by which it can be found in the file. */
  word: string;
  /** All the other settings. */
  rest: Settings;
}

export interface WrongRule extends Omit<SavedRule, "rest"> {
  /** The pages that it makes wrong, each with the URL that it names. */
  trials: [Trial, ...Trial[]];
}

function rulesIn(settings: Settings): SavedRule[] {
  const { site, ...keys } = settings;
  return Object.entries(keys).flatMap(([key, value]: [string, unknown]): SavedRule[] => {
    const rule = (word: string, own: unknown, others: unknown): SavedRule => ({
      settings: { [key]: own },
      word,
      rest: { ...settings, [key]: others },
    });
    if (Array.isArray(value))
      return value.map((item, at) =>
        rule(isTable(item) ? `${item.path}` : `${item}`, [item], value.toSpliced(at, 1)),
      );
    if (!isTable(value)) return [rule(key, value, undefined)];
    return Object.keys(value).map((name) => {
      const { [name]: own, ...others } = value;
      return rule(name, { [name]: own }, others);
    });
  });
}

/** A page may lose several parameters, so a rule is to blame only if its own step changes the content. */
export async function findWrongRules(draft: Draft): Promise<WrongRule[]> {
  const { prober, verifier } = draft;
  const faults = draft.faults.filter(({ validity }) => validity === "wrong");
  const wrongRules: WrongRule[] = [];
  for (const { rest, ...rule } of faults.length > 0 ? rulesIn(draft.base) : []) {
    const without = new Replay(prober.crawl.client.scope, settingsOf(rest, draft.rules));
    const trials: Trial[] = [];
    for (const { page, canonical, trial } of faults) {
      const naming = without.naming(page);
      if (!trial || naming.canonical === canonical) continue;
      const { validity } = await verifier.assessUnder(without, naming);
      const stop = validity === "wrong" ? await prober.pageAt(naming.canonical) : page;
      const isToBlame =
        stop?.status === 200 &&
        (await verifier.assess({ page: stop, canonical }, undefined)).validity === "wrong";
      if (validity !== "wrong" || isToBlame) trials.push(trial);
    }
    const [first, ...others] = trials;
    if (first) wrongRules.push({ ...rule, trials: [first, ...others] });
  }
  return wrongRules;
}

/**
 * The number of the line that holds the rule. Its word may stand in a comment or in another environment too,
 * so each line that has it is spoiled in turn, until the rule is gone.
 */
export function lineOf(
  { settings, word }: WrongRule,
  text: string,
  { project, environment }: Destination,
  hostKey: string | undefined,
): number | undefined {
  const pattern = new RegExp(`(?<![\\w-])${escapeRegExp(word)}(?![\\w-])`, "g");
  const lacksRule = (edited: string): boolean => {
    try {
      const own = pickEnvironment(parseProject(project.file, edited), environment.name ?? "").settings;
      const rules = rulesIn(inForce(typeof own === "string" ? JSON.parse(own) : own, hostKey));
      return !rules.some((rule) =>
        isDeepStrictEqual(structuredClone(rule.settings), structuredClone(settings)),
      );
    } catch {
      return false;
    }
  };
  const lines = text.split("\n");
  const at = lines.findIndex(
    (line, index) =>
      line.includes(word) && lacksRule(lines.with(index, line.replace(pattern, "$&x")).join("\n")),
  );
  return at < 0 ? undefined : at + 1;
}
