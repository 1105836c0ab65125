/** Reads a `<noscript>` as a client without scripting does, to which its content is markup. */
import { DIRECTIVES, IN_NOSCRIPT, RAW_TEXT } from "./elements.ts";
import { isDirective, readTag, type Tag } from "./tags.ts";
import { Tokenizer } from "./tokenizer.ts";

/** Adds its canonical links and directives to `tags`. Returns whether the head is sure to outlast it. */
export function scanNoscript(page: Uint8Array, from: number, to: number, tags: Tag[]): boolean {
  const bytes = page.subarray(0, to);
  const tokenizer = new Tokenizer(from);
  let harmless = true;
  for (let token = tokenizer.next(bytes); token !== "more"; token = tokenizer.next(bytes)) {
    if (token === "text") harmless = false;
    if (token !== "start-tag" && token !== "end-tag") continue;
    const { name } = tokenizer;
    if (name === "body") return false;
    if (!IN_NOSCRIPT.has(name) && !DIRECTIVES.has(name)) harmless = false;
    const tag = readTag(bytes, tokenizer, token === "end-tag", true);
    if (tag && (tag.kind === "canonical" || isDirective(tag))) tags.push(tag);
    if (token === "start-tag" && name !== "noscript" && RAW_TEXT.has(name)) tokenizer.enterRawText();
  }
  return harmless && tokenizer.idle && tokenizer.at === to;
}
