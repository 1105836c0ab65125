/**
 * Finds the head of a page that has output before its doctype, such as a PHP notice or a script.
 * No link can safely be placed in such a page, but a header must not contradict what it says.
 */
import { RAW_TEXT } from "./elements.ts";
import { HeadScanner } from "./scanner.ts";
import { readTag, type Tag } from "./tags.ts";
import { opensPage, Tokenizer } from "./tokenizer.ts";

export class LateHead {
  readonly #xml: boolean;
  readonly #tokenizer = new Tokenizer(0);
  /** Those in the output itself, which a browser may well put into the head. */
  readonly #earlyTags: Tag[] = [];
  #page: { start: number; scanner: HeadScanner } | undefined;

  constructor(xml: boolean) {
    this.#xml = xml;
  }

  /** `fragment`: no page has started so far. `open`: one has, and its head has not ended. */
  get state(): "fragment" | "open" | "read" {
    if (!this.#page) return "fragment";
    return this.#page.scanner.hasHead ? "read" : "open";
  }

  /** For reading only: their offsets are not the page's. */
  get tags(): Tag[] {
    return this.#page ? [...this.#earlyTags, ...this.#page.scanner.tags] : [];
  }

  /** Goes on where it stopped. `bytes` is all that has come so far. */
  scan(bytes: Uint8Array, isLast: boolean): void {
    this.#page ??= this.#findPage(bytes);
    if (!this.#page) return;
    const page = bytes.subarray(this.#page.start);
    this.#page.scanner.scan(page);
    if (isLast) this.#page.scanner.finish(page);
  }

  #findPage(bytes: Uint8Array): { start: number; scanner: HeadScanner } | undefined {
    const tokenizer = this.#tokenizer;
    for (let token = tokenizer.next(bytes); token !== "more"; token = tokenizer.next(bytes)) {
      if (opensPage(token, tokenizer.name))
        return { start: tokenizer.start, scanner: new HeadScanner(this.#xml) };
      if (token !== "start-tag") continue;
      const tag = readTag(bytes, tokenizer, false, false);
      if (tag) this.#earlyTags.push(tag);
      if (RAW_TEXT.has(tokenizer.name)) tokenizer.enterRawText();
    }
    return undefined;
  }
}
