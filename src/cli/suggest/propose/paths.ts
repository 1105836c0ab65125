/** Proposes the settings that merge spellings of a path: slashes, index files, extensions and case. */
import type { Settings } from "../../../settings/settings.ts";
import { count } from "../../io/output.ts";
import { type Page, pathOf } from "../../page/page.ts";
import { pathAndQuery } from "../../url/key.ts";
import { pathTemplateOf, templateOf } from "../../url/template.ts";
import type { Preferences } from "../duplicates/preferences.ts";
import { ENOUGH } from "../parameters/claims.ts";
import { evidenceOf, isChange, isSame } from "../probe/trial.ts";
import { spread, withPath } from "../probe/urls.ts";
import type { Draft } from "../verify/draft.ts";
import { type Note, noteOn } from "../verify/outcomes.ts";
import type { Naming } from "../verify/replay.ts";
import type { Rule } from "../verify/rule.ts";

const INDEX_FILE = /\/((?:index|default)\.(?:s?html?|php|aspx?|jsp|cfm))$/i;
const EXTENSION = /[^/]\.(s?html?|php|aspx?|jsp|cfm)$/;
/** How many pages are tried in a spelling that no link has. */
const GUESSES = 5;

/** Pages that answer to a spelling that no link has. They can confirm a rule, but are no reason for one. */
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

function candidatesFor(paths: readonly string[]): Partial<Settings>[] {
  const found = (pattern: RegExp): string[] => [
    ...new Set(paths.flatMap((path) => pattern.exec(path)?.[1] ?? [])),
  ];
  const folders = paths.filter((path) => path !== "/" && !/\.\w+$/.test(path));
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
  draft: Draft,
  kind: string,
  changes: readonly Naming[],
  preferences: Preferences,
): string | undefined {
  const isMatterOfTaste = kind === "extensions" || kind === "trailing_slash";
  if (isMatterOfTaste && preferences.linksOppose(changes, draft.givenPages.length))
    return "the site's own links prefer the other spelling";
  if (kind === "index_files" && changes.every(({ page }) => page.url.includes("?")))
    return "it was seen only with a query, and may not be the page of its folder";
  return preferences.demotionAmong(changes);
}

/** A server may ignore the case of some folders only. A file with a capital letter would then name a 404. */
async function ignoresCase({ prober, givenPages }: Draft): Promise<boolean> {
  const pages = spread(givenPages, ({ url }) => pathTemplateOf(url));
  const trials = await prober.run(
    pages.map((page) => [page, withPath(page.url, pathOf(page).toUpperCase())]),
    GUESSES * 2,
  );
  return trials.every(({ outcome }) => outcome !== "absent" && outcome !== "different");
}

async function questionFor(
  draft: Draft,
  kind: string,
  changes: readonly Naming[],
): Promise<string | undefined> {
  if (kind === "lowercase" && !(await ignoresCase(draft)))
    return "The server does not ignore case everywhere. Will every page always answer to its path in lower case?";
  if (changes.length >= ENOUGH || kind === "index_files" || kind === "merge_slashes") return undefined;
  return "Only 1 page was found in both spellings. Does every page answer to both?";
}

/** Whether the changes give two of the site's own URLs one canonical. */
function mergesGivenUrls(draft: Draft, changes: readonly Naming[]): boolean {
  const known = new Set(draft.givenPages.map(({ url }) => draft.assessments.get(url)?.canonical));
  const before = known.size;
  for (const { canonical } of changes) known.add(canonical);
  return known.size < before + changes.length;
}

async function propose(
  draft: Draft,
  settings: Partial<Settings>,
  probePages: readonly Page[],
  preferences: Preferences,
): Promise<Note[]> {
  const { prober } = draft;
  const [[kind = "", value] = []] = Object.entries(settings);
  const changes = draft.changesUnder(draft.replayOf([...draft.rules, { settings, reason: "" }]), probePages);
  const given = changes.filter(({ page }) => prober.isGiven(page.url));
  const [example] = given;
  if (!example || (kind !== "index_files" && !mergesGivenUrls(draft, given))) return [];
  const pairs = changes.map(({ page, canonical }) => [page, canonical] as const);
  const isWrong = (await prober.run(pairs, ENOUGH)).some(isChange);
  const objection = isWrong ? undefined : objectionTo(draft, kind, changes, preferences);
  if (objection) return [() => evidenceOf(kind, `${value}`, "kept", `Not set: ${objection}.`)];
  const [from, to] = [example.page.url, example.canonical].map(pathAndQuery);
  const rule: Rule = {
    settings,
    reason: `${from} has the same content as ${to}. That held for ${count(changes.length, "URL")}.`,
    question: isWrong ? undefined : await questionFor(draft, kind, changes),
    probePages,
  };
  await draft.propose(rule);
  return [noteOn(draft, rule, kind, `${value}`)];
}

export async function proposePaths(draft: Draft, preferences: Preferences): Promise<Note[]> {
  const paths = new Set(draft.givenPages.filter(({ isHtml }) => isHtml).map(pathOf));
  const probePages = await findOtherSpellings(draft);
  const notes: Note[] = [];
  for (const settings of candidatesFor([...paths]))
    notes.push(...(await propose(draft, settings, probePages, preferences)));
  return notes;
}
