/** Learns the settings that fold paths: index files, extensions, trailing slashes and case. */
import { createResolver } from "../../resolver.ts";
import type { Settings } from "../../settings/settings.ts";
import { type ContentPage, hasContent, pathOf } from "../crawl/page.ts";
import { count } from "../io/output.ts";
import { type Evidence, evidenceOf, isChange, type Lab, sectionOf, spread, type Trial } from "./lab.ts";

type PathSettings = Pick<Settings, "index_files" | "extensions" | "trailing_slash" | "lowercase">;

const INDEX_FILE = /\/((?:index|default)\.(?:html?|php|aspx?|jsp|cfm))$/i;
const EXTENSION = /[^/]\.(html?|php|aspx?|jsp|cfm)$/;
/** How many pages are tried in a spelling that no link has. */
const GUESSES = 5;

function withPath(url: string, path: string): string {
  const { origin, search } = new URL(url);
  return origin + path + search;
}

/** Pages without a query first, and from all sections in turn. */
function varied(pages: readonly ContentPage[]): ContentPage[] {
  return spread(
    pages.toSorted((a, b) => Number(a.url.includes("?")) - Number(b.url.includes("?"))),
    ({ url }) => sectionOf(url),
  );
}

/** Tries spellings that no link has, and adds to the lab's pages those that answer. */
async function findOtherSpellings(lab: Lab): Promise<void> {
  const isBare = (path: string): boolean => !/\/$|\.\w+$/.test(path);
  const guesses: ((path: string) => string | false)[] = [
    (path) => isBare(path) && `${path}/`,
    (path) => path.length > 1 && path.endsWith("/") && path.slice(0, -1),
    (path) => isBare(path) && `${path}.html`,
    (path) => path.endsWith("/") && `${path}index.html`,
    (path) => path.endsWith("/") && `${path}index.php`,
  ];
  const crawled = varied(lab.pages);
  for (const guess of guesses) {
    const pairs = crawled.flatMap((page) => {
      const path = guess(pathOf(page));
      return path && !lab.crawl.pageAt(withPath(page.url, path))
        ? [[page, withPath(page.url, path)] as const]
        : [];
    });
    for (const { other, outcome } of await lab.run(pairs.slice(0, GUESSES))) {
      const page = await lab.pageAt(other);
      // A guess that brings other content may only have met a catch-all page.
      if (outcome === "same" && hasContent(page)) lab.pages.push(page);
    }
  }
}

/** Compares every page that `change` would give another canonical with that canonical. */
function tryOut(lab: Lab, accepted: PathSettings, change: PathSettings): Promise<Trial[]> {
  const base = { site: lab.crawl.guest.scope.given.origin, ...accepted };
  const [before, after] = [createResolver(base), createResolver({ ...base, ...change })];
  const pairs = varied(lab.pages).flatMap((page) => {
    const [from, to] = [before, after].map((resolve) =>
      pathOf({ url: resolve(pathOf(page)).canonical ?? page.url }),
    );
    return to === undefined || from === to ? [] : [[page, withPath(page.url, to)] as const];
  });
  return lab.run(pairs);
}

function judge(kind: string, name: string, trials: readonly Trial[]): Evidence {
  const changed = trials.filter(isChange).length;
  const same = trials.filter(({ outcome }) => outcome === "same").length;
  if (changed > 0) {
    const reason = `not set: for ${changed} of ${count(changed + same, "URL")} it would name a redirect, an error or other content.`;
    return evidenceOf(kind, name, "kept", reason, trials);
  }
  if (same <= trials.length / 2) {
    return evidenceOf(
      kind,
      name,
      "thin",
      `not set, as the evidence is too thin: ${same} of ${count(trials.length, "URL")} could be compared.`,
      trials,
    );
  }
  return evidenceOf(
    kind,
    name,
    "proposed",
    `set: the other spelling said the same for ${count(same, "URL")}, and never differed.`,
    trials,
  );
}

export async function learnPaths(lab: Lab): Promise<{ settings: PathSettings; evidence: Evidence[] }> {
  const linked = [...new Set(lab.pages.map(pathOf))].filter((path) => path !== "/" && !/\.\w+$/.test(path));
  await findOtherSpellings(lab);
  const paths = lab.pages.map(pathOf);
  const found = (pattern: RegExp): string[] => [
    ...new Set(paths.flatMap((path) => pattern.exec(path)?.[1] ?? [])),
  ];
  const settings: PathSettings = {};
  const evidence: Evidence[] = [];
  const attempt = async (kind: keyof PathSettings, name: string, change: PathSettings): Promise<boolean> => {
    const trials = await tryOut(lab, settings, change);
    const judged = judge(kind, name, trials);
    if (trials.length > 0) evidence.push(judged);
    if (judged.verdict === "proposed") Object.assign(settings, change);
    return judged.verdict === "proposed";
  };

  for (const file of found(INDEX_FILE))
    await attempt("index_files", file, { index_files: [...(settings.index_files ?? []), file] });
  for (const ending of found(EXTENSION))
    await attempt("extensions", ending, { extensions: [...(settings.extensions ?? []), ending] });
  // The form that the site's own links prefer is tried first.
  const prefersSlash = linked.filter((path) => path.endsWith("/")).length > linked.length / 2;
  for (const way of prefersSlash ? (["add", "remove"] as const) : (["remove", "add"] as const)) {
    if (await attempt("trailing_slash", way, { trailing_slash: way })) break;
  }
  // Only where the site links to one page in two cases.
  const known = new Set(paths);
  if (paths.some((path) => /[A-Z]/.test(path.replace(/%../g, "")) && known.has(path.toLowerCase()))) {
    await attempt("lowercase", "true", { lowercase: true });
  }
  return { settings, evidence };
}
