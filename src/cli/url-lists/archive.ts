/** Opens a zip archive or an Excel workbook. Few runs need these libraries, so this file is loaded on demand. */
import { isUtf8 } from "node:buffer";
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

interface PackedFile {
  name: string;
  chunks: Buffer[];
}

/** Windows writes names in the user's code page, and the archive does not say which. Such a file is named by its number. */
function nameIn({ fileNameRaw }: Entry, index: number): string {
  return isUtf8(fileNameRaw) ? fileNameRaw.toString() : `file ${index + 1}`;
}

/** yauzl stops at a file that is larger than it claims, so the limit holds. */
async function unzip(name: string, packed: Buffer): Promise<PackedFile[]> {
  const zip = await fromBufferPromise(packed, { decodeStrings: false });
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > MAX_FILE_BYTES) throw tooLarge(name);
  if (entries.some((entry) => entry.isEncrypted()))
    throw new CannotRun(`${name} has a password. Unpack it, and give the file that holds the URLs.`);
  const files: PackedFile[] = [];
  for (const [index, entry] of entries.entries()) {
    if (NOT_CONTENT.test(entry.fileNameRaw.toString("latin1"))) continue;
    const stream = await zip.openReadStreamPromise(entry);
    files.push({ name: nameIn(entry, index), chunks: await stream.toArray() });
  }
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
  files: readonly PackedFile[],
  encoding: string | undefined,
): Promise<(Log | Table | undefined)[]> {
  const parts: (Log | Table | undefined)[] = [];
  for (const { name: file, chunks } of files) {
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
  const parts = files.some((file) => file.name === "xl/workbook.xml")
    ? await readSheets(name, packed).catch(refuse)
    : await readFiles(name, files, encoding);
  return parts.flatMap((part) =>
    part && (parts.length === 1 || "format" in part || part.listsPages) ? part : [],
  );
}
