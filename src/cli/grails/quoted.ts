/** Groovy's kinds of quoted text, with their escapes and `$` placeholders. */

/** `$name` or `${code}`. */
export interface Placeholder {
  code: string;
  braced: boolean;
}

export interface Quoted {
  parts: (string | Placeholder)[];
  /** The source between the quotes. */
  written: string;
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", "\n": "" };
const QUOTED_ESCAPE = /\\(?:u([\da-fA-F]{4})|([\s\S]))/y;
const SLASHY_ESCAPE = /\\(?:u([\da-fA-F]{4})|(\/))/y;
const DOLLAR_SLASHY_ESCAPE = /\$()([$/])/y;
const NAME = /\$([\p{L}_][\p{L}\p{N}_]*)/uy;

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

/** The place of the brace that closes a `${` whose code starts at `from`. */
function closingBrace(source: string, from: number): number | undefined {
  for (let at = from, depth = 1; at < source.length; at++) {
    if (source[at] === "{") depth++;
    if (source[at] === "}" && --depth === 0) return at;
  }
  return undefined;
}

/** Reads the text that starts at `from`, behind its opening `quote`. `undefined` if it never ends. */
export function readQuoted(
  source: string,
  from: number,
  quote: string,
): (Quoted & { end: number }) | undefined {
  const close = quote === "$/" ? "/$" : quote;
  const escapes = { "/": SLASHY_ESCAPE, "$/": DOLLAR_SLASHY_ESCAPE }[quote] ?? QUOTED_ESCAPE;
  const hasPlaceholders = quote[0] !== "'";
  const parts: Quoted["parts"] = [];
  let text = "";
  let at = from;
  while (!source.startsWith(close, at)) {
    if (at >= source.length || (source[at] === "\n" && (quote === "'" || quote === '"'))) return undefined;
    const escaped = matchAt(escapes, source, at);
    const named = hasPlaceholders ? matchAt(NAME, source, at) : null;
    if (escaped) {
      const [whole, hex, character = ""] = escaped;
      text += hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[character] ?? character);
      at += whole.length;
    } else if (named) {
      parts.push(text, { code: named[1] ?? "", braced: false });
      text = "";
      at += named[0].length;
    } else if (hasPlaceholders && source.startsWith("${", at)) {
      const end = closingBrace(source, at + 2);
      if (end === undefined) return undefined;
      parts.push(text, { code: source.slice(at + 2, end).trim(), braced: true });
      text = "";
      at = end + 1;
    } else {
      text += source[at++];
    }
  }
  return { parts: [...parts, text], written: source.slice(from, at), end: at + close.length };
}
