/** A list of parameter names in which `*` stands for any text. */
import { decode } from "./escapes.ts";

/** Tests a decoded, lower-case name. */
export type NameList = (name: string) => boolean;

/**
 * `pieces` are the texts between the stars, and `name` starts with the first. Taking each at its leftmost
 * place needs no backtracking.
 */
function matchesGlob(name: string, pieces: readonly string[]): boolean {
  let at = 0;
  return pieces.every((piece, index) => {
    if (index === pieces.length - 1) return name.length - piece.length >= at && name.endsWith(piece);
    const found = name.indexOf(piece, at);
    at = found + piece.length;
    return found >= 0;
  });
}

export function foldName(name: string): string {
  return decode(name).toLowerCase();
}

export function nameList(names: readonly string[]): NameList {
  const exact = new Set(names.filter((name) => !name.includes("*")).map(foldName));
  const globs = names.filter((name) => name.includes("*")).map((name) => name.split("*").map(foldName));
  return (name) => {
    if (exact.has(name)) return true;
    for (const pieces of globs)
      if (name.startsWith(pieces[0] ?? "") && matchesGlob(name, pieces)) return true;
    return false;
  };
}
