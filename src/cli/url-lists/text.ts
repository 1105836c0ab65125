/** Tells what a text file holds by its start, and reads it. */
import { CannotRun } from "../io/cannot-run.ts";
import { decoderFor } from "../io/files.ts";
import { cleanCell, firstLines, isBlankOrComment, type Line, readLines } from "../sheets/lines.ts";
import { type Bytes, readWhole } from "./bytes.ts";
import { delimiterOf } from "./delimiter.ts";
import { LINE_END, type Log } from "./log.ts";
import { logFormatOf } from "./log-formats.ts";
import { readTable, type Table } from "./table.ts";

/** Lists and tables are held in memory. This is twice what a spreadsheet can have. */
const MAX_LINES = 2_000_000;

function plainLines(lines: readonly string[]): Line[] {
  return lines.flatMap((text, index) => {
    const unquoted = cleanCell(text)
      .replace(/\s+#\s.*/, "")
      .replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"'));
    const cells = [cleanCell(unquoted)];
    return isBlankOrComment(cells) ? [] : { line: index + 1, cells };
  });
}

/** Unlike `readText`, this quotes no line in an error, because the line may be a private URL. */
async function readAllLines(bytes: Bytes, encoding: string | undefined): Promise<string[]> {
  const decoder = decoderFor(bytes.start, encoding);
  const text = decoder.decode(await readWhole(bytes), { stream: true }) + decoder.decode();
  const lines = text.trimEnd().split(LINE_END, MAX_LINES + 1);
  if (lines.length > MAX_LINES)
    throw new CannotRun(`${bytes.name} has over ${MAX_LINES.toLocaleString("en")} lines. Split it.`);
  const bad = lines.findIndex((line) => /[\ufffd\0]/.test(line));
  if (bad < 0) return lines;
  throw new CannotRun(
    `${bytes.name}, line ${bad + 1} is not ${decoder.encoding}. Save the file as UTF-8, or name its encoding, as in --encoding windows-1252.`,
  );
}

/** A table is read whole, and a log is left to be streamed. Gives `undefined` if there are no URLs. */
export async function openText(bytes: Bytes, encoding: string | undefined): Promise<Log | Table | undefined> {
  const { name } = bytes;
  const first = decoderFor(bytes.start, encoding).decode(bytes.start, { stream: true }).split(LINE_END);
  const format = logFormatOf(name, first);
  if (format) {
    const hasAgents = first.some((line) => format.parse(line)?.agent !== undefined);
    return { bytes, decoder: decoderFor(bytes.start, encoding), format, hasAgents };
  }
  const start = first.join("\n");
  const delimiter = delimiterOf(start);
  // A large file without URLs is refused without reading on.
  if (!readTable(name, delimiter ? firstLines(start, delimiter) : plainLines(first))) return undefined;
  const lines = await readAllLines(bytes, encoding);
  return readTable(
    name,
    delimiter ? readLines(lines.join("\n"), delimiter, name) : plainLines(lines),
    delimiter,
  );
}
