/** Static assets: whether their pages reach the Worker, and whether their canonicals are URLs that Cloudflare serves. */
import { readdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { endPath, joinSegments, type PathRules, readPath } from "../../resolve/path.ts";
import type { Site } from "../../resolve/site.ts";
import type { Problem } from "../../settings/problem.ts";
import { type Entry, isApp } from "./entry.ts";
import {
  type Environment,
  inherited,
  type Project,
  settingsPath,
  type Table,
  tableAt,
  type Verdict,
} from "./environment.ts";

const DEFAULT_HANDLING = "auto-trailing-slash";
/** One page of each kind, for a folder that is not built yet. */
const SAMPLE_PAGES = ["/about.html", "/docs/index.html"];
const UNCHANGED: PathRules = {
  base: "",
  tracking: false,
  extensions: [],
  indexFiles: [],
  trailingSlash: "keep",
  mergeSlashes: false,
  lowercase: false,
  keepEscapes: false,
};

export function assetsOf(project: Project, environment: Environment): Table {
  return tableAt(inherited(project, environment, "assets").table, "assets");
}

/** Whether `run_worker_first` sends the whole site to the Worker, apart from what a `!` pattern exempts. */
export function runsFirstOnPages(runWorkerFirst: unknown, base: string): boolean {
  if (!Array.isArray(runWorkerFirst)) return Boolean(runWorkerFirst);
  return ["/*", `${base}/*`, `${base}*`].some((pattern) => runWorkerFirst.includes(pattern));
}

function checkOrder(
  { binding, directory, run_worker_first: first }: Table,
  at: string,
  entry: Entry,
  base: string,
): Verdict {
  const path = `${at}.run_worker_first`;
  if (binding === "ORIGIN" && !first && !isApp(entry)) {
    const message = "lets static pages go out before the Worker runs. Set it to true.";
    return { problems: [{ path, value: false, message }], warnings: [] };
  }
  if (runsFirstOnPages(first, base) || !(first || directory || entry.framework))
    return { problems: [], warnings: [] };
  const forApp =
    'send them through the Worker as "Static pages" in node_modules/edge-canonical/docs/existing-worker.md shows';
  const forProxy =
    binding === "ORIGIN" ? 'add "/*" to the list' : 'set binding = "ORIGIN" and run_worker_first = true';
  const fix = `If pages are among them, they get no canonical: ${isApp(entry) ? forApp : forProxy}.`;
  const warning = first
    ? { path, value: first, message: `lets all other assets go out before the Worker runs. ${fix}` }
    : { path: at, value: directory, message: `go out before the Worker runs. ${fix}` };
  return { problems: [], warnings: [warning] };
}

/** The HTML files in a folder, as paths from the site's root. The home page and error pages are left out. */
function pagesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .map((file) => `/${file.replaceAll("\\", "/")}`)
      .filter((path) => path.endsWith(".html") && path !== "/index.html" && !path.endsWith("/404.html"));
  } catch {
    // The build may not have made it yet.
    return [];
  }
}

/** The one path at which Cloudflare serves a file. It redirects the other spellings there, except under "none". */
function servedPath(file: string, handling: unknown): string {
  if (handling === "none") return file;
  const stem = file.replace(/(?:\/index)?\.html$/, "");
  const isFolder = file.endsWith("/index.html");
  const hasSlash = handling === "force-trailing-slash" || (isFolder && handling !== "drop-trailing-slash");
  return hasSlash ? `${stem}/` : stem;
}

function respell(path: string, rules: PathRules): string {
  const { segments, tail } = readPath(path, rules);
  return endPath(joinSegments(segments), tail, rules);
}

/** Each setting that would change the path of a page that Cloudflare serves. Paths start inside the settings. */
function handlingConflicts(
  pages: string[],
  handling: unknown,
  { trailingSlash, extensions, indexFiles }: Site,
): Problem[] {
  const settings = [
    { key: "trailing_slash", value: trailingSlash, rules: { ...UNCHANGED, trailingSlash } },
    { key: "extensions", value: extensions, rules: { ...UNCHANGED, extensions } },
    { key: "index_files", value: indexFiles, rules: { ...UNCHANGED, indexFiles } },
  ];
  const served = pages.map((file) => respell(servedPath(file, handling), UNCHANGED));
  return settings.flatMap(({ key, value, rules }) => {
    const page = served.find((path) => respell(path, rules) !== path);
    if (page === undefined) return [];
    const result = handling === "none" ? "is not found" : "redirects";
    const message = `disagrees with assets.html_handling = ${JSON.stringify(handling)}. The static page ${page} would get the canonical ${respell(page, rules)}, which ${result}. Remove ${key}, or change html_handling to match it.`;
    return { path: key, value, message };
  });
}

export function checkAssets(project: Project, environment: Environment, entry: Entry, site: Site): Verdict {
  const assets = assetsOf(project, environment);
  const { problems, warnings } = checkOrder(
    assets,
    inherited(project, environment, "assets").path,
    entry,
    site.base,
  );
  const { binding, directory, html_handling: handling = DEFAULT_HANDLING } = assets;
  // Astro puts its assets into a folder below the one that is named.
  const subfolder = entry.framework?.name === "Astro" ? "client" : "";
  const built =
    typeof directory === "string" ? pagesIn(resolve(dirname(project.file), directory, subfolder)) : [];
  // An app's assets may hold no page at all, so samples are used only where pages are to be expected.
  const expectsPages = binding === "ORIGIN" || assets.html_handling !== undefined;
  const pages = built.length === 0 && expectsPages ? SAMPLE_PAGES : built;
  const conflicts = handlingConflicts(pages, handling, site).map((conflict) => ({
    ...conflict,
    path: settingsPath(environment, conflict.path),
  }));
  return { problems, warnings: [...warnings, ...conflicts] };
}
