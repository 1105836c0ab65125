/** Proposes the settings that fold spellings of a path: slashes, index files, extensions and case. */
import type { Settings } from "../../../settings/settings.ts";
import { count } from "../../io/output.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { templateOf } from "../../url/template.ts";
import { type Evidence, evidenceOf, isChange, isSame } from "../probe/trial.ts";
import { spread, withPath } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import type { Naming } from "../verify/replay.ts";
import type { Rule } from "../verify/rule.ts";
import { type Note, noteOn } from "./outcomes.ts";
import type { Preferences } from "./preferences.ts";

type Objection = [verdict: Evidence["verdict"], why: string];

const INDEX_FILE = /\/((?:index|default)\.(?:s?html?|php|aspx?|jsp|cfm))$/i;
const EXTENSION = /[^/]\.(s?html?|php|aspx?|jsp|cfm)$/;
/** How many pages are tried in a spelling that no link has. */
const GUESSES = 5;
/** One pair may be a coincidence. */
const ENOUGH = 2;

/** Pages that answer to a spelling that no link has. */
async function findOtherSpellings({ prober, pages }: Draft): Promise<Page[]> {
  const isBare = (path: string): boolean => !/\/$|\.\w+$/.test(path);
  const guesses: ((path: string) => string | false)[] = [
    (path) => isBare(path) && `${path}/`,
    (path) => path.length > 1 && path.endsWith("/") && path.slice(0, -1),
    (path) => isBare(path) && `${path}.html`,
    (path) => path.endsWith("/") && `${path}index.html`,
    (path) => path.endsWith("/") && `${path}index.php`,
  ];
  const plain = spread(
    pages.filter(({ url, isHtml }) => isHtml && !url.includes("?")),
    ({ url }) => templateOf(url),
  );
  const found: string[] = [];
  for (const guess of guesses) {
    const pairs = plain.flatMap((page) => {
      const path = guess(pathOf(page));
      return path && !prober.knows(withPath(page.url, path))
        ? [[page, withPath(page.url, path)] as const]
        : [];
    });
    // A guess that brings other content may only have met a catch-all page.
    found.push(...(await prober.run(pairs.slice(0, GUESSES))).filter(isSame).map(({ other }) => other));
  }
  return prober.indexableAmong(found);
}

function candidatesFor(linked: readonly string[], guessed: readonly string[]): Partial<Settings>[] {
  const paths = [...new Set([...linked, ...guessed])];
  const found = (pattern: RegExp): string[] => [
    ...new Set(paths.flatMap((path) => pattern.exec(path)?.[1] ?? [])),
  ];
  const folders = linked.filter((path) => path !== "/" && !/\.\w+$/.test(path));
  const prefersSlash = folders.filter((path) => path.endsWith("/")).length > folders.length / 2;
  const ways = prefersSlash ? (["add", "remove"] as const) : (["remove", "add"] as const);
  const hasTwoCases =
    new Set(paths.map((path) => path.toLowerCase())).size <
    new Set(paths.map((path) => path.replace(/%../g, (found) => found.toLowerCase()))).size;
  return [
    ...(paths.some((path) => path.includes("//")) ? [{ merge_slashes: true }] : []),
    ...(hasTwoCases ? [{ lowercase: true }] : []),
    ...found(INDEX_FILE).map((file) => ({ index_files: [file] })),
    ...found(EXTENSION).map((ending) => ({ extensions: [ending] })),
    ...ways.map((way) => ({ trailing_slash: way })),
  ];
}

/** Why a setting is not wanted, even if every canonical that it makes is right. */
function objectionTo(
  kind: string,
  changes: readonly Naming[],
  preferences: Preferences,
): Objection | undefined {
  const isMatterOfTaste = kind === "extensions" || kind === "trailing_slash";
  const demotion = preferences.demotionAmong(changes);
  if (demotion) return ["kept", demotion];
  if (isMatterOfTaste && preferences.linksOppose(changes))
    return ["kept", "the site's own links prefer the other spelling"];
  if (kind === "index_files" && changes.every(({ page }) => page.url.includes("?")))
    return ["kept", "it is a program that its query steers, and was not seen to stand for its folder"];
  const isSelfEvident = kind === "index_files" || kind === "merge_slashes";
  return changes.length < ENOUGH && !isSelfEvident ? ["thin", "only one URL speaks for it"] : undefined;
}

async function propose(draft: Draft, rule: Rule, preferences: Preferences): Promise<Note[]> {
  const { prober } = draft;
  const changes = draft.changesUnder(draft.replayOf([...draft.rules, rule]), rule.probePages);
  const [[kind = "", value] = []] = Object.entries(rule.settings);
  const known = new Set([...draft.assessments.values()].map(({ canonical }) => canonical));
  const joins = changes.some(({ canonical }) => known.has(canonical) || !known.add(canonical));
  if (changes.length === 0 || (!joins && (kind === "extensions" || kind === "trailing_slash"))) return [];
  const pairs = changes.map(({ page, canonical }) => [page, canonical] as const);
  const isWrong = (await prober.run(pairs, ENOUGH)).some(isChange);
  const [verdict, why] = (!isWrong && objectionTo(kind, changes, preferences)) || [];
  if (verdict) return [() => evidenceOf(kind, `${value}`, verdict, `not set: ${why}.`)];
  await draft.add(rule);
  const reason = `the other spelling said the same for ${count(changes.length, "URL")}, and never differed.`;
  return [noteOn(draft, rule, kind, `${value}`, reason)];
}

export async function proposePaths(draft: Draft, preferences: Preferences): Promise<Note[]> {
  const linked = draft.pages.filter(({ isHtml }) => isHtml).map(pathOf);
  const probePages = await findOtherSpellings(draft);
  const notes: Note[] = [];
  for (const settings of candidatesFor(linked, probePages.map(pathOf)))
    notes.push(...(await propose(draft, { settings, probePages }, preferences)));
  return notes;
}
