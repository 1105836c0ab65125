/** Patterns that mark a part of the site. Paths are those that routes are matched against. */
import { hasNumber } from "../probe/identifiers.ts";
import { literal } from "./rule.ts";

function partsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

export function sectionOf(path: string): string {
  return partsOf(path)[0] ?? "";
}

export function exactPattern(path: string): string {
  return `/${partsOf(path).map(literal).join("/")}`;
}

/** All that lies under the path's first segment. The root and a file stand for themselves. */
export function sectionPattern(path: string): string {
  const [section, next] = partsOf(path);
  if (section === undefined || (section.includes(".") && next === undefined)) return exactPattern(path);
  return `/${literal(section)}/**`;
}

/** Equal for the paths of one section and one depth. */
export function shapeOf(path: string): string {
  return `${sectionOf(path)} ${partsOf(path).length}`;
}

/** For paths of one depth: `*` stands where they differ, and for an id below the first segment. */
export function shapePattern(paths: readonly string[]): string {
  const [first = [], ...others] = paths.map(partsOf);
  const parts = first.map((part, at) =>
    (at > 0 && hasNumber(part)) || others.some((other) => other[at] !== part) ? "*" : literal(part),
  );
  return `/${parts.join("/")}`;
}
