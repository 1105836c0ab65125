/** What the file that `main` names does with edge-canonical. */
import { dirname } from "node:path";
import { type Environment, inherited, type Project, tableAt } from "./environment.ts";
import { type Framework, frameworkIn, isMainOf } from "./frameworks.ts";
import { IMPORT_STATEMENT, type Sources, sourcesOf } from "./imports.ts";
import { scriptsIn } from "./manifest.ts";

export type Role =
  /** It is our Worker, which fetches pages from an origin. */
  | "proxy"
  /** It is an app inside `withCanonical`, or one that uses the middleware. It needs no origin. */
  | "wrapped-app"
  /** It is an app that never loads edge-canonical. */
  | "plain-app"
  /** It is a built file that holds our code, and may be a proxy or a wrapped app. */
  | "bundle"
  /** There is no file to read, perhaps because it is not built yet. */
  | "unknown";

export interface Entry {
  main: string | undefined;
  role: Role;
  framework: Framework | undefined;
  /** A wrapped app is given its settings in code, and so needs no var. */
  hasSettingsInCode?: boolean;
  /** It may need no origin: a build hides whether it is a wrapped app, or its code sets `ORIGIN` itself. */
  mayHaveApp?: boolean;
}

function callsWithCanonical(text: string): boolean {
  return /\bwithCanonical\s+as\b/.test(text) || /\bwithCanonical\b/.test(text.replace(IMPORT_STATEMENT, ""));
}

/** Whether `withCanonical(` has a second argument: a comma outside all inner brackets, and something after it. */
function passesSettings(text: string): boolean {
  const [, afterCall = ""] = text.split(/\bwithCanonical\s*(?:<[^(]*>)?\(/);
  let depth = 0;
  for (const [token] of afterCall.matchAll(/[()[\]{}]|,(?!\s*\))/g)) {
    if (token === "," && depth === 0) return true;
    if (token !== ",") depth += "([{".includes(token) ? 1 : -1;
    if (depth < 0) break;
  }
  return false;
}

function roleOf({ texts, entries, isBundle }: Sources): Role {
  if (entries.has("hono")) return "wrapped-app";
  if (entries.has("index")) return texts.some(callsWithCanonical) ? "wrapped-app" : "proxy";
  return isBundle ? "bundle" : "plain-app";
}

/** Whether the project has a build, other than the command that only runs `check`. */
function hasBuild(project: Project, environment: Environment): boolean {
  const { command } = tableAt(inherited(project, environment, "build").table, "build");
  const commands = [command, scriptsIn(dirname(project.file)).build];
  return commands.some((one) => typeof one === "string" && !/^[^&;]*\bedge-canonical\b[^&;]*$/.test(one));
}

export function entryOf(project: Project, environment: Environment): Entry {
  const folder = dirname(project.file);
  const written = inherited(project, environment, "main").value;
  const framework = frameworkIn(folder, written);
  const main = typeof written === "string" ? written : framework?.main;
  // Whatever stands in the adapter's own file, the next build replaces it.
  if (isMainOf(framework, main)) return { main, role: "plain-app", framework };
  if (main === undefined) return { main, role: "unknown", framework };
  const sources = sourcesOf(main, folder);
  if (!sources) return { main, role: "unknown", framework, mayHaveApp: hasBuild(project, environment) };
  const role = roleOf(sources);
  const hasSettingsInCode = sources.entries.has("hono") || sources.texts.some(passesSettings);
  const mayHaveApp = role === "bundle" || sources.texts.some((text) => /[{,.]\s*ORIGIN\s*[:=]/.test(text));
  return { main, role, framework, hasSettingsInCode, mayHaveApp };
}

/** Whether the Worker makes its own pages, so that `origin` and `ORIGIN` are not used. */
export function isApp({ role }: Entry): boolean {
  return role === "wrapped-app" || role === "plain-app";
}
