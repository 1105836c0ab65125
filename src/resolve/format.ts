/** Grails' optional endings: in a pattern, and on the path that it matches. */
import { sliceByKey } from "./escapes.ts";
import type { Path } from "./path.ts";

/** An ending that a path may have or lack: `(.$format)?` or `(.json)?`. */
export interface Format {
  /** With its dot. Missing if any ending will do. */
  only: string | undefined;
  /** The ending that names the same page as none. */
  same: string | undefined;
}

const FORMAT = /(?<!\\)\(\.(?:[:$]([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}|([\w-]+))\)\?$/;

/** A pattern without its optional ending, and what that ending allows. */
export function splitFormat(pattern: string): { source: string; format: Format | undefined } {
  const found = FORMAT.exec(pattern);
  if (!found) return { source: pattern, format: undefined };
  const [, plain, braced, literal] = found;
  const same = (plain ?? braced) === "format" ? ".html" : undefined;
  return { source: pattern.slice(0, found.index), format: { only: literal && `.${literal}`, same } };
}

/** A segment's last dot and what follows it, or "" unless there is text on both sides. */
export function endingOf(key: string): string {
  const dot = key.lastIndexOf(".");
  return dot > 0 && dot < key.length - 1 ? key.slice(dot) : "";
}

export function allowsEnding(format: Format | undefined, ending: string): boolean {
  return format !== undefined && (format.only ?? ending) === ending;
}

export function withoutEnding({ segments, keys, tail }: Path): Path {
  const key = keys.at(-1) ?? "";
  const end = key.length - endingOf(key).length;
  return {
    segments: segments.with(-1, sliceByKey(segments.at(-1) ?? "", key, 0, end)),
    keys: keys.with(-1, key.slice(0, end)),
    tail,
  };
}
