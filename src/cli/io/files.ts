/** Reads and writes users' files. All text comes in through here, however it was saved. */
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { TextDecoder } from "node:util";
import { createFile, replaceFile, tryWriting } from "./atomic-write.ts";
import { CannotRun } from "./cannot-run.ts";

/** A file is read whole, and Node holds no text of much more than twice this size. */
export const MAX_FILE_MB = 200;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission denied. Check its permissions",
  ENOSPC: "the disk is full. Free some space",
};

export function fileError(verb: string, path: string, error: unknown): CannotRun {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new CannotRun(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
}

/** UTF-16 shows by its BOM, or by the zero bytes of ASCII characters. */
function markedEncoding([first, second, third, fourth]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0)) return "utf-16be";
  return first === 0xef && second === 0xbb ? "utf-8" : undefined;
}

/** A decoder for a file that starts with these bytes. A byte order mark wins over `--encoding`. */
export function decoderFor(start: Buffer, encoding = "utf-8"): TextDecoder {
  const label = markedEncoding(start) ?? encoding;
  try {
    return new TextDecoder(label);
  } catch {
    throw new CannotRun(`--encoding ${label} is not known. Use a name like windows-1252 or shift_jis.`);
  }
}

function decode(bytes: Buffer, name: string, encoding: string | undefined, fix: string): string {
  if (bytes.subarray(0, 4).toString("latin1") === "PK\x03\x04") {
    throw new CannotRun(`${name} is a workbook or an archive, not text. Save it as CSV.`);
  }
  const decoder = decoderFor(bytes, encoding);
  // Streamed, because some versions of Node otherwise read windows-1252 as Latin-1.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  const lines = text.replace(/^\ufeff+/, "").split(/\r\n|\r|\n/);
  const bad = lines.findIndex((line) => /[\ufffd\0]/.test(line));
  if (bad < 0) return lines.join("\n");
  throw new CannotRun(
    `${name}, line ${bad + 1}: ${JSON.stringify(lines[bad]?.slice(0, 80))} is not ${decoder.encoding}. ${fix}`,
  );
}

/** The text of a file, or of standard input for "-", with "\n" for every kind of line end. */
export async function readText(
  path: string,
  encoding?: string,
  fix = "Save the file as UTF-8.",
): Promise<string> {
  if (path === "-") return decode(await buffer(process.stdin), "Standard input", encoding, fix);
  const refuse = (error: unknown): never => {
    throw fileError("read", path, error);
  };
  const { size } = await stat(path).catch(refuse);
  if (size > MAX_FILE_MB * 1024 * 1024) throw new CannotRun(`${path} is over ${MAX_FILE_MB} MB. Split it.`);
  return decode(await readFile(path).catch(refuse), path, encoding, fix);
}

/** Fails now as writing would later, and leaves no file behind. */
export async function checkWritable(path: string): Promise<void> {
  await tryWriting(path).catch((error: unknown) => {
    throw fileError("write", path, error);
  });
}

/** A failure leaves the file as it was. With "wx", a file that exists is an error. */
export async function writeText(path: string, text: string, flag: "w" | "wx" = "w"): Promise<void> {
  await (flag === "wx" ? createFile : replaceFile)(path, text).catch((error: unknown) => {
    throw fileError("write", path, error);
  });
}
