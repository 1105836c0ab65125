/** Adds values to the text of a TOML file, and leaves its comments and layout as they are. */
import { parse, patch } from "@decimalturn/toml-patch";
import { diffLines } from "diff";
import { inlineToml } from "../io/inline-toml.ts";
import { type Addition, addTo, type Path } from "./additions.ts";

/** A list of tables gets a line for each. */
export function tomlValue(value: unknown): string {
  if (!Array.isArray(value) || typeof value[0] !== "object") return inlineToml(value);
  return `[\n${value.map((item) => `  ${inlineToml(item)},\n`).join("")}]`;
}

export function tomlHeader(path: Path): string {
  return `[${path.map((key) => (/^[\w-]+$/.test(`${key}`) ? key : inlineToml(key))).join(".")}]`;
}

/** The library puts new keys at the very end of their table, which is below a comment on the next one. */
function aboveNextTablesComment(text: string, edited: string): string {
  const parts = diffLines(text, edited).filter(({ removed }) => !removed);
  for (const [at, part] of parts.entries()) {
    const previous = parts[at - 1];
    if (!part.added || !previous || !parts[at + 1]?.value.startsWith("[")) continue;
    const comment = /(?<=\n)(?:[ \t]*\r?\n)*(?:[ \t]*#.*\r?\n)+$/.exec(previous.value)?.[0] ?? "";
    previous.value = previous.value.slice(0, previous.value.length - comment.length);
    part.value += comment;
  }
  return parts.map(({ value }) => value).join("");
}

export function editToml(text: string, additions: readonly Addition[]): string {
  const newLine = text.includes("\r\n") ? "\r\n" : "\n";
  const [first] = additions;
  if (first?.path.at(-1) === "CANONICAL" && typeof first.value === "object") {
    const keys = Object.entries(first.value ?? {}).map(([key, value]) => `${key} = ${tomlValue(value)}\n`);
    return (
      text +
      `${text.endsWith("\n") ? "" : "\n"}\n${tomlHeader(first.path)}\n${keys.join("")}`.replaceAll(
        "\n",
        newLine,
      )
    );
  }
  // The library places each new key, and its value is then written as `suggest` prints it.
  const standIn = (at: number): string => `edge-canonical-value-${at}`;
  const placed = additions.map(({ path, value }, at) => ({
    path,
    value: typeof path.at(-1) === "string" && typeof value === "object" ? standIn(at) : value,
  }));
  const edited = patch(text, addTo(parse(text), placed), { multilineTable: false });
  return additions.reduce(
    (sum, { value }, at) =>
      sum.replace(new RegExp(`["']${standIn(at)}["']`), () => tomlValue(value).replaceAll("\n", newLine)),
    aboveNextTablesComment(text, edited),
  );
}
