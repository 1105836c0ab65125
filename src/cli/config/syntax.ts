/** Parses TOML and JSON with comments, and says where a file is broken. */
import jsonc from "jsonc-parser";
import { parse as parseToml, TomlError } from "smol-toml";
import { CannotRun } from "../io/cannot-run.ts";

function syntaxError(file: string, text: string, line: number, cause: string): CannotRun {
  const source = text.split("\n")[line - 1] ?? "";
  let fix = "Correct that line.";
  if (/[\u2018-\u201f\u00a0]/.test(source)) fix = "Retype its curly quotes or no-break spaces as plain ones.";
  else if (/escape/i.test(cause)) fix = "Write each backslash twice.";
  return new CannotRun(`${file}, line ${line}: ${cause}, in: ${source.trim().slice(0, 120)}\n${fix}`);
}

/** The file's name says which of the two it is. */
export function parseConfig(file: string, text: string): unknown {
  if (/\.jsonc?$/i.test(file)) {
    const errors: jsonc.ParseError[] = [];
    const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return value;
    throw syntaxError(
      file,
      text,
      text.slice(0, first.offset).split("\n").length,
      jsonc.printParseErrorCode(first.error),
    );
  }
  try {
    return parseToml(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw syntaxError(file, text, error.line, error.message.split("\n")[0] ?? "");
  }
}
