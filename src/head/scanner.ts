/**
 * Follows a browser through the head: which tags are in it, where it ends, and where a link is safe.
 * HTMLRewriter cannot say, as it builds no tree and implies no tag.
 */
import { BODY_END_TAGS, DIRECTIVES, IN_HEAD, IN_NOSCRIPT, RAW_TEXT } from "./elements.ts";
import type { Places } from "./head.ts";
import { PlaceFinder } from "./places.ts";
import { isDirective, readTag, type Tag } from "./tags.ts";
import { opensPage, type Token, Tokenizer } from "./tokenizer.ts";

/**
 * - `start`: nothing yet says that this is a whole page.
 * - `head`: a browser is in the head, or would open one.
 * - `stray`: a browser has left the head, but a `</head>` or `<body>` may still show that the author had not.
 * - `gap`: after `</head>`, where a browser still moves links into the head.
 */
type Phase = "start" | "head" | "stray" | "gap" | "done";

export class HeadScanner {
  /** In the order of the page. */
  readonly tags: Tag[] = [];

  readonly #finder = new PlaceFinder();
  #phase: Phase = "start";
  #tokenizer: Tokenizer | undefined;
  readonly #xml: boolean;
  /** Whether this scanner reads the content of a `<noscript>` for another scanner. */
  #inNoscript = false;
  #sawHeadTag = false;
  #sawElement = false;
  #tagsBeforeStray = 0;
  #templates = 0;
  #foreign = 0;
  /** Where the content of the open raw-text element starts. */
  #rawFrom: number | undefined;
  #rawName = "";
  #openTag: Tag | undefined;

  constructor(xml: boolean) {
    this.#xml = xml;
  }

  /** Missing if the page is a fragment. */
  get places(): Places | undefined {
    return this.#finder.places;
  }

  /** Whether all that decides the canonical has been read. */
  get hasHead(): boolean {
    return this.#phase === "gap" || this.#phase === "done";
  }

  /** Whether no later byte will be edited. */
  get done(): boolean {
    return this.#phase === "done";
  }

  /** Whether a browser has found the head's end, so that the scan may be cut short. */
  get browserLeftHead(): boolean {
    return this.#phase === "stray" || this.hasHead;
  }

  /** After `</head>`: the offset of the first byte that may yet turn out to be part of a tag. */
  get undecidedFrom(): number {
    return (this.#tokenizer?.inTag ? this.#tokenizer.start : this.#tokenizer?.at) ?? 0;
  }

  /** Goes on where it stopped. `bytes` is all that has come so far. */
  scan(bytes: Uint8Array): void {
    if (!this.#tokenizer && bytes.length < 3) return;
    this.#tokenizer ??= new Tokenizer(bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
    while (this.#phase !== "done") {
      const token = this.#tokenizer.next(bytes);
      if (token === "more") return;
      this.#take(token, this.#tokenizer, bytes);
    }
  }

  /** No more will be read. Without `</head>` or `<body>`, only what a browser has in the head counts. */
  finish(bytes: Uint8Array): void {
    // An unclosed `<noscript>` hides the rest from a browser, but not from a client without scripting.
    if (this.#phase === "head" && this.#rawFrom !== undefined)
      this.#closeRawText(this.#rawFrom, bytes.length, bytes);
    if (this.#phase === "stray") this.tags.length = this.#tagsBeforeStray;
    this.#phase = "done";
  }

  #take(token: Token, tokenizer: Tokenizer, bytes: Uint8Array): void {
    const name = token === "start-tag" || token === "end-tag" ? tokenizer.name : "";
    if (this.#phase === "start") {
      if (token === "comment") return;
      this.#phase = opensPage(token, name) ? "head" : "done";
      if (this.#phase === "done") return;
    }
    if (this.#inNoscript && token !== "comment" && !IN_NOSCRIPT.has(name) && !DIRECTIVES.has(name))
      this.#finder.endedWithoutScripting = true;
    if (this.#rawFrom !== undefined) this.#closeRawText(this.#rawFrom, tokenizer.start, bytes);
    else if (this.#templates > 0) this.#inTemplate(token, name, tokenizer);
    else if (this.#phase === "stray" && !this.#sawHeadTag && name !== "head") this.finish(bytes);
    else if (token === "start-tag") this.#startTag(name, tokenizer, bytes);
    else if (token === "end-tag") this.#endTag(name, tokenizer, bytes);
    // Text before `<head>`, such as a second BOM or a server's warning, should not hide the whole head.
    else if (token === "text") this.#leaveHead(tokenizer.start, this.#sawHeadTag || !this.#sawElement);

    if (this.#phase !== "head" || this.#rawFrom !== undefined || this.#templates > 0) return;
    // A comment before `<head>` is not one of the head's nodes.
    if (token === "comment" && this.#sawHeadTag) this.#finder.noteComment(tokenizer.start);
    this.#extendHead(tokenizer.at);
  }

  #extendHead(offset: number): void {
    // XML implies no head.
    if (this.#sawHeadTag || !this.#xml) this.#finder.extendTo(offset);
  }

  #leaveHead(at: number, readOn: boolean): void {
    if (this.#phase === "gap") this.#phase = "done";
    if (this.#phase !== "head") return;
    this.#extendHead(at);
    this.#tagsBeforeStray = this.tags.length;
    this.#phase = readOn ? "stray" : "done";
  }

  #startTag(name: string, tokenizer: Tokenizer, bytes: Uint8Array): void {
    if (name === "body" || name === "frameset" || (this.#xml && name === "head" && tokenizer.selfClosing)) {
      this.#leaveHead(tokenizer.start, false);
      this.#phase = "done";
      return;
    }
    const staysInHead = IN_HEAD.has(name) && !(name === "noscript" && this.#phase === "gap");
    if (!staysInHead && !DIRECTIVES.has(name)) this.#leaveHead(tokenizer.start, this.#sawHeadTag);
    if (name === "head") this.#sawHeadTag = true;
    else if (name !== "html") this.#sawElement = true;
    const tag = readTag(bytes, tokenizer, false, this.#phase === "gap");
    if (tag) this.tags.push(tag);
    this.#openTag = this.#xml && !tokenizer.selfClosing ? tag : undefined;
    this.#open(name, tokenizer);
  }

  #open(name: string, tokenizer: Tokenizer): void {
    const isForeign = name === "svg" || name === "math";
    if (tokenizer.selfClosing && (this.#xml || this.#foreign > 0 || isForeign)) return;
    if (isForeign) this.#foreign++;
    if (name === "template") this.#templates++;
    if (!RAW_TEXT.has(name) || (name === "noscript" && this.#inNoscript)) return;
    this.#rawFrom = tokenizer.at;
    this.#rawName = name;
    tokenizer.enterRawText();
  }

  #close(name: string): void {
    if (this.#foreign > 0 && (name === "svg" || name === "math")) this.#foreign--;
    if (this.#templates > 0 && name === "template") {
      this.#templates--;
      this.#foreign = 0;
    }
  }

  #endTag(name: string, tokenizer: Tokenizer, bytes: Uint8Array): void {
    this.#close(name);
    const { start, at: end } = tokenizer;
    if (this.#openTag && (name === "link" || name === "meta")) this.#openTag.closer = { start, end };
    this.#openTag = undefined;
    const tag = readTag(bytes, tokenizer, true, this.#phase === "gap");
    if (tag) this.tags.push(tag);
    if (BODY_END_TAGS.has(name)) this.#leaveHead(start, this.#sawHeadTag);
    if (name !== "head" || this.#phase === "gap" || this.#inNoscript) return;
    if (this.#phase === "head") this.#extendHead(start);
    this.#phase = this.#phase === "head" && !this.#xml ? "gap" : "done";
  }

  #inTemplate(token: Token, name: string, tokenizer: Tokenizer): void {
    if (token === "start-tag") this.#open(name, tokenizer);
    if (token === "end-tag") this.#close(name);
  }

  #closeRawText(from: number, to: number, bytes: Uint8Array): void {
    this.#rawFrom = undefined;
    if (this.#rawName !== "noscript" || this.#templates > 0) return;
    // Without scripting, the content is markup: it may hold a link, or end the head.
    const content = bytes.subarray(0, to);
    const inner = new HeadScanner(this.#xml);
    inner.#inNoscript = true;
    inner.#sawHeadTag = true;
    inner.#phase = "head";
    inner.#tokenizer = new Tokenizer(from);
    inner.scan(content);
    const isLeftOpen = inner.#rawFrom !== undefined || !inner.#tokenizer.idle || inner.#tokenizer.at < to;
    if (inner.#finder.endedWithoutScripting || isLeftOpen) this.#finder.endedWithoutScripting = true;
    if (to === bytes.length) inner.finish(content);
    for (const tag of inner.tags) {
      if (tag.kind === "canonical" || isDirective(tag)) this.tags.push({ ...tag, inert: true });
    }
  }
}
