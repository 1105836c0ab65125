/**
 * Finds where HTML's tokens begin and end, in bytes (WHATWG HTML, 13.2.5).
 * It stops wherever the bytes run out and goes on from there, so time is linear for any chunk size.
 */
import { byteText, hasWord, isSpace } from "./bytes.ts";
import { elementName } from "./elements.ts";

/** `more`: the bytes ran out. `text` is the first character of a run that is not white space. */
export type Token = "start-tag" | "end-tag" | "doctype" | "comment" | "text" | "more";

const State = {
  Data: 0,
  Text: 1,
  Comment: 2,
  Declaration: 3,
  RawText: 4,
  TagName: 5,
  BeforeName: 6,
  Name: 7,
  AfterName: 8,
  BeforeValue: 9,
  Quoted: 10,
  Unquoted: 11,
} as const;
type State = (typeof State)[keyof typeof State];

const LESS = 0x3c;
const GREATER = 0x3e;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const BANG = 0x21;
const DASH = 0x2d;

const SPACE_REFERENCE =
  /^&(?:#0*(?:9|1[023]|32)(?!\d);?|#[xX]0*(?:[9aAcCdD]|20)(?![\da-fA-F]);?|Tab;|NewLine;)/;
const UNFINISHED_REFERENCE = /^&#?\w*$/;
const LONGEST_REFERENCE = 16;

function isLetter(byte = 0): boolean {
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

function endsName(byte: number | undefined): boolean {
  return byte === GREATER || byte === SLASH || isSpace(byte);
}

/** Whether a token, with this name if it is a tag, shows that a whole page starts here. */
export function opensPage(token: Token, name: string): boolean {
  return token === "doctype" || (token === "start-tag" && (name === "html" || name === "head"));
}

export class Tokenizer {
  /** Where the last token, or the unfinished one, starts. */
  start: number;
  /** How far the bytes have been read: after a tag or a comment, its end. */
  at: number;
  /** The last tag's name, as `elementName` gives it. */
  name = "";
  selfClosing = false;
  /** Four offsets for each attribute of the last tag: its name's start and end, then its value's. */
  attributes: number[] = [];

  #state: State = State.Data;
  #quote = 0;
  /** In a script: 1 after `<!--`, and 2 after a `<script` in there, which the next `</script` only undoes. */
  #escapes = 0;

  constructor(from: number) {
    this.start = from;
    this.at = from;
  }

  /** Whether the bytes ran out between tokens. */
  get idle(): boolean {
    return this.#state <= State.Text;
  }

  /** Whether the bytes ran out inside a tag. */
  get inTag(): boolean {
    return this.#state >= State.TagName;
  }

  /** Skips all up to the end tag of the element that the last tag opened. */
  enterRawText(): void {
    this.#state = State.RawText;
    this.#escapes = 0;
  }

  /** `bytes` is all that has come so far. */
  next(bytes: Uint8Array): Token {
    switch (this.#state) {
      case State.Data:
        return this.#data(bytes);
      case State.Text:
        return this.#seek(bytes, LESS) ? this.#data(bytes) : "more";
      case State.Comment:
        return this.#comment(bytes);
      case State.Declaration:
        return this.#declaration(bytes);
      case State.RawText:
        return this.#rawText(bytes) ? this.#data(bytes) : "more";
      default:
        return this.#tag(bytes);
    }
  }

  #seek(bytes: Uint8Array, byte: number): boolean {
    const found = bytes.indexOf(byte, this.at);
    this.at = found < 0 ? bytes.length : found;
    return found >= 0;
  }

  #data(bytes: Uint8Array): Token {
    this.#state = State.Data;
    let at = this.at;
    for (;;) {
      while (at < bytes.length && isSpace(bytes[at])) at++;
      this.start = at;
      this.at = at;
      if (at >= bytes.length) return "more";
      if (bytes[at] === LESS) return this.#markup(bytes, at);
      const ahead = byteText(bytes, at, Math.min(bytes.length, at + LONGEST_REFERENCE));
      if (ahead.length < LONGEST_REFERENCE && UNFINISHED_REFERENCE.test(ahead)) return "more";
      const space = SPACE_REFERENCE.exec(ahead);
      if (!space) return this.#enter(State.Text, at + 1, "text");
      at += space[0].length;
    }
  }

  #enter(state: State, at: number, token: Token): Token {
    this.#state = state;
    this.at = at;
    return token;
  }

  #markup(bytes: Uint8Array, at: number): Token {
    const second = bytes[at + 1];
    const needed = second === BANG ? "<!--".length : second === SLASH ? 3 : 2;
    if (at + needed > bytes.length) return "more";
    this.at = at + 2;
    if (isLetter(bytes[second === SLASH ? at + 2 : at + 1])) {
      this.#state = State.TagName;
      this.attributes = [];
    } else if (hasWord(bytes, at, "<!--")) {
      this.#state = State.Comment;
    } else if (second === BANG || second === SLASH || second === 0x3f) {
      this.#state = State.Declaration;
    } else {
      return this.#enter(State.Text, at + 1, "text");
    }
    return this.next(bytes);
  }

  #comment(bytes: Uint8Array): Token {
    while (this.#seek(bytes, GREATER)) {
      const end = ++this.at;
      // The dashes of `<!--` may also close it, as in `<!-->`, but not before `!>`.
      if (hasWord(bytes, end - 3, "--") || (end - this.start >= 8 && hasWord(bytes, end - 4, "--!"))) {
        return this.#enter(State.Data, end, "comment");
      }
    }
    return "more";
  }

  #declaration(bytes: Uint8Array): Token {
    if (!this.#seek(bytes, GREATER)) return "more";
    return this.#enter(
      State.Data,
      this.at + 1,
      hasWord(bytes, this.start, "<!doctype") ? "doctype" : "comment",
    );
  }

  /** Moves to the end tag, if it has come. Long scripts and styles are skipped by a native search. */
  #rawText(bytes: Uint8Array): boolean {
    const { name } = this;
    if (name === "plaintext") this.at = bytes.length;
    while (this.#escapes === 0 ? this.#seek(bytes, LESS) : this.#seekInEscaped(bytes)) {
      const { at } = this;
      if (at + name.length + 3 > bytes.length) return false;
      const closes = bytes[at + 1] === SLASH;
      this.at = at + 1;
      if (!closes && this.#escapes === 0 && bytes[at + 1] !== BANG) continue;
      const nameAt = at + (closes ? 2 : 1);
      const named = hasWord(bytes, nameAt, name) && endsName(bytes[nameAt + name.length]);
      if (named && closes && this.#escapes < 2) {
        this.at = at;
        return true;
      }
      if (named && this.#escapes > 0) this.#escapes = closes ? 1 : 2;
      else if (this.#escapes === 0 && name === "script" && hasWord(bytes, at + 1, "!--")) this.#escapes = 1;
    }
    return false;
  }

  /** Like a search for `<`, but it notices the `-->` that ends a script's comment. */
  #seekInEscaped(bytes: Uint8Array): boolean {
    let { at } = this;
    for (; at < bytes.length && bytes[at] !== LESS; at++) {
      if (bytes[at] === GREATER && bytes[at - 1] === DASH && bytes[at - 2] === DASH) this.#escapes = 0;
    }
    this.at = at;
    return at < bytes.length;
  }

  #tag(bytes: Uint8Array): Token {
    const { attributes } = this;
    let state = this.#state;
    for (let at = this.at; at < bytes.length; at++) {
      if (state === State.Quoted) {
        at = bytes.indexOf(this.#quote, at);
        if (at < 0) break;
        attributes[attributes.length - 1] = at;
        state = State.BeforeName;
        continue;
      }
      const byte = bytes[at] ?? 0;
      // Only bytes up to `>` mean anything in a tag, which lets letters pass with one test.
      if (byte > GREATER && (state === State.Name || state === State.TagName)) continue;
      if (state === State.TagName) {
        if (!endsName(byte)) continue;
        this.name = elementName(bytes, this.start + (bytes[this.start + 1] === SLASH ? 2 : 1), at);
        state = State.BeforeName;
      } else if (state === State.Name) {
        if (!endsName(byte) && byte !== EQUALS) continue;
        attributes.push(at, at, at);
        state = State.AfterName;
      } else if (state === State.Unquoted) {
        if (!isSpace(byte) && byte !== GREATER) continue;
        attributes[attributes.length - 1] = at;
        if (byte !== GREATER) state = State.BeforeName;
      }
      if (byte === GREATER) {
        this.selfClosing = state === State.BeforeName && bytes[at - 1] === SLASH;
        return this.#enter(State.Data, at + 1, bytes[this.start + 1] === SLASH ? "end-tag" : "start-tag");
      }
      if (isSpace(byte)) continue;
      if (state === State.BeforeValue) {
        state = byte === 0x22 || byte === 0x27 ? State.Quoted : State.Unquoted;
        attributes[attributes.length - 2] = state === State.Quoted ? at + 1 : at;
        this.#quote = byte;
      } else if (byte === SLASH) {
        state = State.BeforeName;
      } else if (byte === EQUALS && state === State.AfterName) {
        state = State.BeforeValue;
      } else {
        attributes.push(at);
        state = State.Name;
      }
    }
    return this.#enter(state, bytes.length, "more");
  }
}
