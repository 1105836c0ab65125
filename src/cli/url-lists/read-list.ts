/** The one reader of URL lists. It tells a file's format by its content. */
import { CannotRun } from "../io/cannot-run.ts";
import { type Bytes, nameOf, startsWith, withFile } from "./bytes.ts";
import type { OnListed, ReadOptions } from "./listed.ts";
import { type Log, readLog } from "./log.ts";
import type { Table } from "./table.ts";
import { openText } from "./text.ts";

async function partsOf(bytes: Bytes, encoding: string | undefined): Promise<(Log | Table)[]> {
  if (startsWith(bytes.start, "PK\x03\x04"))
    return (await import("./archive.ts")).openArchive(bytes, encoding);
  if (startsWith(bytes.start, "\xd0\xcf\x11\xe0"))
    throw new CannotRun(
      `${bytes.name} is an .xls workbook, or has a password. Save it as .xlsx or CSV, without a password.`,
    );
  const part = await openText(bytes, encoding);
  return part ? [part] : [];
}

/**
 * Calls `onListed` for each entry of a file, or of standard input for "-".
 * Returns sentences that say what was read, and none if the file has no URLs.
 */
export function readList(path: string, options: ReadOptions, onListed: OnListed): Promise<string[]> {
  return withFile(path, async (bytes) => {
    const notes: string[] = [];
    for (const part of await partsOf(bytes, options.encoding)) {
      if ("format" in part) {
        notes.push(await readLog(part, options.anyAgent ?? false, onListed));
      } else {
        for (const listed of part.listed) onListed(listed);
        notes.push(part.note);
      }
    }
    return notes;
  });
}

export function hasNoUrls(path: string): CannotRun {
  return new CannotRun(
    `${nameOf(path)} has no URLs. Give one URL or path on each line, a Search Console or Screaming Frog export, an access log in the common or combined format, or a Cloudflare Logpush log.`,
  );
}
