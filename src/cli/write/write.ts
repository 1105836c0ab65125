/** Puts learned settings into the project's configuration, unless the result would not pass `check`. */
import { readFile } from "node:fs/promises";
import { isDeepStrictEqual } from "node:util";
import { createTwoFilesPatch } from "diff";
import type { Settings } from "../../settings/settings.ts";
import type { Table } from "../config/environment.ts";
import { parseProject, pickEnvironment } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { writeText } from "../io/files.ts";
import { type Addition, additionsTo, addTo, type Path } from "./additions.ts";
import { type Destination, inForce, refuseUnlessValid } from "./destination.ts";
import { editJson } from "./edit-json.ts";
import { editToml } from "./edit-toml.ts";

export interface Written {
  file: string;
  /** A unified diff. It is empty if the file had all of it already. */
  diff: string;
}

export function settingsPathFor(environment: string | undefined): Path {
  return [...(environment === undefined ? [] : ["env", environment]), "vars", "CANONICAL"];
}

/** Parsers differ in the prototypes and date classes of what they return. */
function isAlike(a: unknown, b: unknown): boolean {
  const plain = (value: unknown): unknown => JSON.parse(JSON.stringify([value]));
  return isDeepStrictEqual(plain(a), plain(b));
}

/** A key under `hosts` replaces the whole value, so one that changes is written there whole. */
function withLearned(own: Settings, learned: Settings, hostKey: string | undefined): Settings {
  const present: Table = { ...inForce(own, hostKey) };
  const changed = Object.fromEntries(
    Object.entries(learned).filter(([key, value]) => key !== "site" && !isAlike(present[key], value)),
  );
  if (hostKey === undefined) return { ...own, ...changed };
  return { ...own, hosts: { ...own.hosts, [hostKey]: { ...own.hosts?.[hostKey], ...changed } } };
}

function additionsFor(
  { project, environment, settings }: Destination,
  learned: Settings,
  hostKey?: string,
): Addition[] {
  const path = project.bare ? [] : settingsPathFor(environment.name);
  const wanted = settings ? withLearned(settings, learned, hostKey) : learned;
  if (typeof environment.settings !== "string") return additionsTo(settings, wanted, path);
  return isAlike(settings, wanted) ? [] : [{ path, value: JSON.stringify(wanted) }];
}

/** The text as it is stored, with its own line ends. */
async function readAsSaved(file: string): Promise<{ mark: string; text: string }> {
  const saved = await readFile(file, "utf8").catch(() => "");
  if (/[\0\ufffd]/.test(saved) || /\r(?!\n)/.test(saved))
    throw new CannotRun(
      `${file} was not changed. Save it as UTF-8, with LF or CRLF line ends, as wrangler needs it.`,
    );
  const mark = /^\ufeff*/.exec(saved)?.[0] ?? "";
  return { mark, text: saved.slice(mark.length) };
}

export async function writeSettings(
  destination: Destination,
  learned: Settings,
  hostKey?: string,
): Promise<Written> {
  const { project, environment } = destination;
  const { file } = project;
  const { mark, text } = await readAsSaved(file);
  const current = parseProject(file, text);
  if (!isAlike(pickEnvironment(current, environment.name ?? "").settings, environment.settings))
    throw new CannotRun(
      `The settings in ${file} changed during the crawl, so nothing was written. Run it again.`,
    );
  const additions = additionsFor(destination, learned, hostKey);
  if (additions.length === 0) return { file, diff: "" };

  const wanted = addTo(current.top.table, additions);
  let edited: string | undefined;
  try {
    edited = (/\.jsonc?$/i.test(file) ? editJson : editToml)(text, additions);
    if (!isAlike(parseProject(file, edited).top.table, wanted)) edited = undefined;
  } catch {
    edited = undefined;
  }
  if (edited === undefined)
    throw new CannotRun(`${file} is laid out in a way that cannot be edited safely, so nothing was written.`);
  const result = parseProject(file, edited);
  refuseUnlessValid(result, result.environments, `With these settings, ${file} would not pass check`);
  await writeText(file, mark + edited);
  const patch = createTwoFilesPatch(file, file, text.replaceAll("\r", ""), edited.replaceAll("\r", ""));
  return { file, diff: patch.slice(patch.indexOf("--- ")) };
}
