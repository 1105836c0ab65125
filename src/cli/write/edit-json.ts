/**
 * Adds values to the text of a JSON(C) file. It inserts by the parser's offsets, because the parser's own
 * `modify` lays the user's neighbouring lines out anew, and parts a line from its comment.
 */
import jsonc from "jsonc-parser";
import type { Addition } from "./additions.ts";

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${onOneLine(item)}`)
    .join(", ")} }`;
}

/** A list of tables gets a line for each. `newLine` ends in the indent of the line that the value starts on. */
function written(value: unknown, newLine: string | undefined, step: string): string {
  if (newLine === undefined || !Array.isArray(value) || typeof value[0] !== "object") return onOneLine(value);
  return `[${value.map((item) => newLine + step + onOneLine(item)).join(",")}${newLine}]`;
}

function append(text: string, parent: jsonc.Node, label: string, value: unknown): string {
  const last = parent.children?.at(-1);
  if (!last)
    return text.slice(0, parent.offset + 1) + label + onOneLine(value) + text.slice(parent.offset + 1);
  const end = last.offset + last.length;
  const newLine = /\r?\n[ \t]*$/.exec(text.slice(parent.offset, last.offset))?.[0];
  const entry = label + written(value, newLine, /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ");
  if (newLine === undefined) return `${text.slice(0, end)}, ${entry}${text.slice(end)}`;
  // The last entry keeps its comma, if it has one, and the comments on its line.
  const [rest = "", comma] =
    /^(?:[ \t]|\/\*[\s\S]*?\*\/)*(,)?(?:[ \t]|\/\*[\s\S]*?\*\/)*(?:\/\/.*)?/.exec(text.slice(end)) ?? [];
  const added = comma ? `${rest}${newLine}${entry},` : `,${rest}${newLine}${entry}`;
  return text.slice(0, end) + added + text.slice(end + rest.length);
}

function add(text: string, { path, value }: Addition): string {
  const root = jsonc.parseTree(text, [], { allowTrailingComma: true }) as jsonc.Node;
  const present = jsonc.findNodeAtLocation(root, [...path]);
  if (present)
    return text.slice(0, present.offset) + onOneLine(value) + text.slice(present.offset + present.length);
  const key = path.at(-1) ?? "";
  const parent = jsonc.findNodeAtLocation(root, path.slice(0, -1));
  if (!parent) return add(text, { path: path.slice(0, -1), value: { [key]: value } });
  return append(text, parent, typeof key === "string" ? `${JSON.stringify(key)}: ` : "", value);
}

export function editJson(text: string, additions: readonly Addition[]): string {
  return additions.reduce(add, text);
}
