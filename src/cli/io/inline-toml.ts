/** Values as TOML, on one line. */
import { plain } from "./output.ts";

/** Inline, because a `[table]` would swallow the keys that are pasted after it. JSON's strings are TOML's too. */
export function inlineToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineToml).join(", ")}]`;
  if (typeof value !== "object" || value === null) return plain(JSON.stringify(value));
  const entries = Object.entries(value).map(
    ([key, item]) => `${/^[\w-]+$/.test(key) ? key : inlineToml(key)} = ${inlineToml(item)}`,
  );
  return `{ ${entries.join(", ")} }`;
}
