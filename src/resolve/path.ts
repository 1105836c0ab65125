/** A path, cut into the segments that routes are matched against, and put together again. */
import { lowerCase, sliceByKey, spell } from "./escapes.ts";

/** The settings that say how a site's paths are read and written. */
export interface PathRules {
  /** The base path without a final slash, or "". */
  base: string;
  tracking: boolean;
  /** With their dot, and spelled as path keys are, like `indexFiles`. */
  extensions: readonly string[];
  indexFiles: readonly string[];
  trailingSlash: "keep" | "add" | "remove";
  mergeSlashes: boolean;
  lowercase: boolean;
  keepEscapes: boolean;
}

export interface Path {
  /** Spelled as they will be written. */
  segments: string[];
  /** The same segments, spelled for comparing. */
  keys: string[];
  /** The slashes at the end. */
  tail: string;
}

const SESSION_ID = /;jsessionid=[^/;]*/gi;
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i;
const FILE_EXTENSION = /[^/]\.[A-Za-z0-9]+$/;

/** A URL parser removes `.` and `..`, so a path that holds one names another page. */
export function hasDotSegment(path: string): boolean {
  return DOT_SEGMENT.test(path);
}

export function withoutSessionId(path: string): string {
  const stripped = path.replace(SESSION_ID, "");
  return stripped !== path && hasDotSegment(stripped) ? path : stripped;
}

/** The path without session ids and repeated slashes, as far as the settings remove them. */
export function tidyPath(path: string, site: PathRules): string {
  const bare = site.tracking ? withoutSessionId(path) : path;
  return site.mergeSlashes ? bare.replace(/\/{2,}/g, "/") : bare;
}

/** The spelling under which two paths, or parts of one, are compared. */
export function keyOf(text: string, lowercase: boolean): string {
  const key = spell(text, "path");
  return lowercase ? lowerCase(key) : key;
}

/** The part of a path below the site's base, or `undefined` if it is outside. */
export function belowBase(path: string, site: Pick<PathRules, "base" | "lowercase">): string | undefined {
  if (site.base === "") return path;
  const head = path.split("/", site.base.split("/").length).join("/");
  const inside = keyOf(head, site.lowercase) === keyOf(site.base, site.lowercase);
  return inside ? path.slice(head.length) : undefined;
}

/** The length of a last segment without its extensions, or 0 for an index file. */
function stemLength(key: string, site: PathRules): number {
  let end = key.length;
  while (!site.indexFiles.some((name) => name.length === end && key.startsWith(name))) {
    const extension = site.extensions.find((ending) => key.endsWith(ending, end));
    if (!extension) return end;
    const stem = end - extension.length;
    if (stem <= 2 && "..".startsWith(key.slice(0, stem))) return end;
    end = stem;
  }
  return 0;
}

/** Cuts a path up, and takes off slashes, index files and extensions until nothing changes. */
export function readPath(text: string, site: PathRules): Path {
  let spelled = tidyPath(spell(text, "path", site.keepEscapes), site);
  if (site.lowercase) spelled = lowerCase(spelled);
  const segments = spelled.split("/").slice(1);
  const keys = segments.map((segment) => (site.keepEscapes ? keyOf(segment, site.lowercase) : segment));
  let tail = "";
  for (let key = keys.at(-1); key !== undefined; key = keys.at(-1)) {
    const end = stemLength(key, site);
    if (end > 0 && end === key.length) break;
    const segment = segments.pop() ?? "";
    keys.pop();
    if (end === 0) {
      tail = key === "" && !site.mergeSlashes ? `${tail}/` : "/";
    } else {
      segments.push(sliceByKey(segment, key, 0, end));
      keys.push(key.slice(0, end));
    }
  }
  return { segments, keys, tail };
}

export function joinSegments(segments: readonly string[]): string {
  return segments.length === 0 ? "" : `/${segments.join("/")}`;
}

/** Ends a path with `tail`, unless `trailing_slash` says otherwise. */
export function endPath(path: string, tail: string, site: PathRules): string {
  if (path === "" && site.base === "") return site.trailingSlash === "keep" ? tail || "/" : "/";
  if (site.trailingSlash === "keep") return path + tail;
  if (site.trailingSlash === "remove") return path;
  return tail === "" && FILE_EXTENSION.test(path) ? path : `${path}/`;
}
