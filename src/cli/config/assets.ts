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
import { generatedConfig } from "./generated-config.ts";

const DEFAULT_HANDLING = "auto-trailing-slash";
/** One page of each kind, for a folder that is not built yet. */
const SAMPLE_PAGES = ["/about.html", "/docs/index.html"];
const HOME_PAGE = "/index.html";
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

/** Matches the same paths as a list in `run_worker_first`. */
export function expressionFor(patterns: string[]): RegExp {
  const anyOf = (list: string[]): string =>
    list.map((pattern) => pattern.replace(/[\\^$.+?()[\]{}|]/g, "\\$&").replaceAll("*", ".*")).join("|");
  const listed = patterns.filter((pattern) => !pattern.startsWith("!"));
  const exempt = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  return new RegExp(`^${exempt.length > 0 ? `(?!(?:${anyOf(exempt)})$)` : ""}(?:${anyOf(listed)})$`);
}

function howToRunFirst(entry: Entry, binding: unknown): string {
  if (isApp(entry))
    return 'To fix that, see "Static pages" in node_modules/edge-canonical/docs/existing-worker.md.';
  if (entry.main === undefined)
    return "There is no main either. To see the steps, run: npx edge-canonical init --site URL";
  return binding === "ORIGIN" ? "Set it to true." : 'Set binding = "ORIGIN" and run_worker_first = true.';
}

/** `served` holds the paths of the static pages. It is missing if there is no folder to read yet. */
function checkOrder(assets: Table, at: string, entry: Entry, base: string, served?: string[]): Verdict {
  const { binding, directory, run_worker_first: first } = assets;
  const path = `${at}.run_worker_first`;
  if (binding === "ORIGIN" && !first && !isApp(entry)) {
    const message =
      "lets Cloudflare serve static pages without the Worker, so they get no canonical. Set it to true.";
    return { problems: [{ path, value: false, message }], warnings: [] };
  }
  if (runsFirstOnPages(first, base)) {
    const runsFirst = expressionFor(Array.isArray(first) ? first.map(String) : ["/*"]);
    const exempt = served?.find((page) => page.startsWith(base) && !runsFirst.test(page));
    const message = `exempts the static page ${exempt}, so that page gets no canonical. Use "!" only for folders that hold no pages.`;
    return { problems: [], warnings: exempt ? [{ path, value: first, message }] : [] };
  }
  const hasAssets = served !== undefined || Object.keys(assets).length > 0 || entry.framework !== undefined;
  // An app that renders all its pages has only scripts, styles and images there.
  const holdsNoPage = isApp(entry) && (served ? served.length === 0 : entry.framework?.servesAllPages);
  if (!first && (!hasAssets || holdsNoPage)) return { problems: [], warnings: [] };
  const fix = `Any pages among them get no canonical. ${howToRunFirst(entry, binding)}`;
  const warning = first
    ? {
        path,
        value: first,
        message: `lists only some paths, so all other assets are served without the Worker. ${fix}`,
      }
    : { path: at, value: directory, message: `holds files that are served without the Worker. ${fix}` };
  return { problems: [], warnings: [warning] };
}

/** The HTML files among the assets, as paths from the site's root. Error pages are left out. */
function pageFiles(project: Project, assets: Table): string[] | undefined {
  // The Vite plugin, and so Astro, chooses the folder during the build.
  const generated = generatedConfig(project);
  const { directory } = generated ? tableAt(generated.table, "assets") : assets;
  if (typeof directory !== "string") return undefined;
  try {
    const folder = resolve(generated?.folder ?? dirname(project.file), directory);
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .map((file) => `/${file.replaceAll("\\", "/")}`)
      .filter((path) => path.endsWith(".html") && !path.endsWith("/404.html"));
  } catch {
    // The build may not have made it yet.
    return undefined;
  }
}

/** The one path at which Cloudflare serves a file. It redirects the other spellings there, except under "none". */
function servedPath(file: string, handling: unknown): string {
  if (handling === "none") return file;
  const stem = file.replace(/(?:\/index)?\.html$/, "");
  const isFolder = file.endsWith("/index.html");
  const hasSlash = handling === "force-trailing-slash" || (isFolder && handling !== "drop-trailing-slash");
  return hasSlash ? `${stem}/` : stem || "/";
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
    const message = `disagrees with assets.html_handling = ${JSON.stringify(handling)}. A static page at ${page} would get the canonical ${respell(page, rules)}, which ${result}. Remove ${key}, or change html_handling to match it.`;
    return { path: key, value, message };
  });
}

export function checkAssets(project: Project, environment: Environment, entry: Entry, site: Site): Verdict {
  const assets = assetsOf(project, environment);
  const { binding, html_handling: handling = DEFAULT_HANDLING } = assets;
  const files = pageFiles(project, assets);
  const served = files?.map((file) => servedPath(file, handling));
  const { path } = inherited(project, environment, "assets");
  const { problems, warnings } = checkOrder(assets, path, entry, site.base, served);
  // An app's assets may hold no page at all, so samples are used only where pages are to be expected.
  const expectsPages = binding === "ORIGIN" || assets.html_handling !== undefined;
  const hasInnerPages = files?.some((file) => file !== HOME_PAGE);
  const pages = expectsPages && !hasInnerPages ? SAMPLE_PAGES : (files ?? []);
  const conflicts = handlingConflicts(pages, handling, site).map((conflict) => ({
    ...conflict,
    path: settingsPath(environment, conflict.path),
  }));
  return { problems, warnings: [...warnings, ...conflicts] };
}
