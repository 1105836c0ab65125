/** A mapping's URL, from Groovy text to a route's pattern. */
import { isBare, PatternError, parsePattern } from "../../resolve/pattern.ts";
import type { Quoted } from "./quoted.ts";
import type { Locals } from "./syntax.ts";

export interface WrittenPath {
  /** As a pattern, with `*` for each part that is computed. */
  text: string;
  /** Why it may not be what Grails matches. */
  doubt: string | undefined;
}

/** A name in capitals is a constant from elsewhere, and the others are the usual ways to the configuration. */
const NO_URL_VARIABLE = /^(?:[A-Z][A-Z\d_]+|Holders|grailsApplication|applicationContext|config)$/;
const OPTIONAL_VARIABLE = /^\$\{?\w+\}?(?:\*\*)?\?$/;
/** In `$page.name`, Groovy reads `.name` as code too. */
const PROPERTIES = /^(?:\.[A-Za-z_]\w*)+/;
const FORMAT_SUFFIX = /\(\.[^/()]+\)\?$/;

/** Grails has no `:name`, and a `$` that Groovy left alone is text. */
function asPatternText(text: string): string {
  return text.replace(/[\\${]|:(?=[A-Za-z_])|(?<=\/):/g, "\\$&");
}

export function readPath({ parts }: Quoted, locals: Locals): WrittenPath {
  let doubt: string | undefined;
  let followsComputed = false;
  const pieces = parts.map((part, at) => {
    if (typeof part === "string") {
      const text = followsComputed ? part.replace(PROPERTIES, "") : part;
      followsComputed = false;
      if (!/\$[{A-Za-z_]/.test(text)) return asPatternText(text);
      doubt = "its $ is plain text to Groovy, because it is escaped or in single quotes";
      return part;
    }
    const constant = locals.get(part.code);
    if (constant !== undefined) return asPatternText(constant);
    if (locals.has(part.code) || NO_URL_VARIABLE.test(part.code) || !/^[A-Za-z_]\w*$/.test(part.code)) {
      doubt = "its path is computed at run time";
      followsComputed = !part.braced;
      return "*";
    }
    const touchesNext = parts[at + 1] === "" && at + 2 < parts.length;
    return part.braced || touchesNext ? `\${${part.code}}` : `$${part.code}`;
  });
  return { text: pieces.join(""), doubt };
}

export function withoutFormat(path: string): string {
  return path.replace(FORMAT_SUFFIX, "");
}

export function joinPaths(outer: WrittenPath, inner: WrittenPath): WrittenPath {
  const doubt = outer.doubt ?? inner.doubt;
  if (outer.text === "") return { text: inner.text, doubt };
  if (inner.text === "/") return { text: outer.text, doubt };
  return {
    text: (inner.text.startsWith("/") ? outer.text.replace(/\/$/, "") : outer.text) + inner.text,
    doubt,
  };
}

/** Rewrites what Grails and routes spell differently: a greedy `$id+`, and a format that is required. */
export function asPattern(path: string): string {
  return path
    .replace(/(?<!\\)(\$\w+|\$\{\w+\})\+(?=$|[/(?])/g, "$1")
    .replace(/\((\.\$\w+|\.\$\{\w+\})\)$/, "$1");
}

/** What keeps a path from being a route's pattern. */
export function patternFault(path: string): string | undefined {
  try {
    parsePattern(path, false);
  } catch (error) {
    if (error instanceof PatternError) return error.message.replace(/\. [A-Z].*/s, "");
    throw error;
  }
  return /[()[\]|^]/.test(withoutFormat(path))
    ? "has a bracket, | or ^, which Grails reads as a regular expression"
    : undefined;
}

/** A pattern that matches what a faulty one does, or more. `undefined` if that would be every path. */
export function widened(path: string): string | undefined {
  if (!patternFault(path)) return path;
  const segments = path.split("/");
  const lastRequired = segments.findLastIndex((segment) => !OPTIONAL_VARIABLE.test(withoutFormat(segment)));
  const required = segments
    .map((segment, at) => (at <= lastRequired ? segment.replace(/(?<!\))\?$/, "") : segment))
    .join("/");
  if (!patternFault(required)) return required;
  const bad = segments.findIndex(
    (segment, at) => at > 0 && (/\?|\*\*/.test(segment) || patternFault(`/${segment}`)),
  );
  const prefix = `${segments.slice(0, bad).join("/")}/**`;
  return bad > 1 && !patternFault(prefix) ? prefix : undefined;
}

/** Whether a pattern has a `*` and no text, so that nothing tells its URLs from the default mapping's. */
export function isShapeless(path: string): boolean {
  const { segments } = parsePattern(path, false);
  return segments.every(isBare) && segments.some(({ names, rest }) => names[0] === "" && !rest);
}
