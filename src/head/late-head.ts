/**
 * Finds the head's tags in a page that has output before its doctype, such as a PHP notice or a script.
 * No link can safely be placed in such a page, but a header must not contradict what it says. More output
 * may stand anywhere, so every tag counts until the author ends the head.
 */
import { IN_HEAD, RAW_TEXT } from "./elements.ts";
import { readTag, type Tag } from "./tags.ts";
import { opensPage, type Token, Tokenizer } from "./tokenizer.ts";

export class LateHead {
  /** `fragment`: no page has started so far. `open`: one has, and its head has not ended. */
  state: "fragment" | "open" | "read" = "fragment";
  readonly #tokenizer = new Tokenizer(0);
  readonly #tags: Tag[] = [];
  /** How many of them came before any content. Missing until content comes. */
  #leading: number | undefined;

  /** Of a fragment, only those that a browser would put into the head that it implies. */
  get tags(): Tag[] {
    return this.state === "fragment" ? this.#tags.slice(0, this.#leading) : this.#tags;
  }

  /** Goes on where it stopped. `bytes` is all that has come so far. */
  scan(bytes: Uint8Array, isLast: boolean): void {
    while (this.state !== "read") {
      const token = this.#tokenizer.next(bytes);
      if (token === "more") break;
      this.#take(token, bytes);
    }
    if (isLast && this.state === "open") this.state = "read";
  }

  #take(token: Token, bytes: Uint8Array): void {
    const tokenizer = this.#tokenizer;
    const { name } = tokenizer;
    const isStart = token === "start-tag";
    const endsHead = isStart ? name === "body" : token === "end-tag" && name === "head";
    if (opensPage(token, name)) this.state = "open";
    if (endsHead && this.state === "open") this.state = "read";
    if (token === "text" || (isStart && (name === "template" || !IN_HEAD.has(name))))
      this.#leading ??= this.#tags.length;
    if (!isStart) return;
    const tag = readTag(bytes, tokenizer, false, false);
    if (tag) this.#tags.push(tag);
    if (RAW_TEXT.has(name)) tokenizer.enterRawText();
  }
}
