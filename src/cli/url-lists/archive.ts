/** Opens a zip archive or an Excel workbook. Few runs need these libraries, so this file is loaded on demand. */
import { Readable } from "node:stream";
import { type Entry, fromBufferPromise } from "yauzl";
import { CannotRun } from "../io/cannot-run.ts";
import { cleanCell, isBlankOrComment, type Line } from "../sheets/lines.ts";
import { type Bytes, bytesOf, damaged, MAX_FILE_BYTES, readWhole, tooLarge } from "./bytes.ts";
import type { Log } from "./log.ts";
import { readTable, type Table } from "./table.ts";
import { openText } from "./text.ts";

/** A folder, or a hidden file such as those that macOS adds. */
const NOT_CONTENT = /\/$|(?:^|\/)\.[^/]*$/;

/** Every file's bytes, by its name. yauzl stops at one that is larger than it claims, so the limit holds. */
async function unzip(name: string, packed: Buffer): Promise<Map<string, Buffer[]>> {
  const zip = await fromBufferPromise(packed);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > MAX_FILE_BYTES) throw tooLarge(name);
  if (entries.some((entry) => entry.isEncrypted()))
    throw new CannotRun(`${name} has a password. Unpack it, and give the file that holds the URLs.`);
  const files = new Map<string, Buffer[]>();
  for (const entry of entries)
    files.set(entry.fileName, await (await zip.openReadStreamPromise(entry)).toArray());
  return files;
}

function linesOf(rows: readonly (readonly unknown[])[]): Line[] {
  return rows.flatMap((row, index) => {
    const cells = row.map((cell) => cleanCell(String(cell ?? "")));
    return isBlankOrComment(cells) ? [] : { line: index + 1, cells };
  });
}

async function readSheets(name: string, packed: Buffer): Promise<(Table | undefined)[]> {
  const { default: readWorkbook } = await import("read-excel-file/node");
  // A sheet that holds only a chart has no data.
  return (await readWorkbook(packed)).map(({ sheet, data = [] }) =>
    readTable(`${name} (sheet ${sheet})`, linesOf(data)),
  );
}

async function readFiles(
  name: string,
  files: ReadonlyMap<string, Buffer[]>,
  encoding: string | undefined,
): Promise<(Log | Table | undefined)[]> {
  const parts: (Log | Table | undefined)[] = [];
  for (const [file, chunks] of files) {
    if (NOT_CONTENT.test(file)) continue;
    parts.push(await openText(await bytesOf(`${name} (${file})`, Readable.from(chunks)), encoding));
  }
  return parts;
}

/** The files or sheets that hold URLs. */
export async function openArchive(bytes: Bytes, encoding: string | undefined): Promise<(Log | Table)[]> {
  const { name } = bytes;
  const refuse = (error: unknown): never => {
    throw error instanceof CannotRun ? error : damaged(name, error);
  };
  const packed = await readWhole(bytes);
  const files = await unzip(name, packed).catch(refuse);
  const parts = files.has("xl/workbook.xml")
    ? await readSheets(name, packed).catch(refuse)
    : await readFiles(name, files, encoding);
  return parts.flatMap((part) =>
    part && (parts.length === 1 || "format" in part || part.isMostlyUrls) ? part : [],
  );
}
