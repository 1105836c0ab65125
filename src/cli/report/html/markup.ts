/** The pieces that the HTML report is built from. Crawled text enters it only through `text`, `prose` and `link`. */
import { encodeValue } from "../../../head/encoding.ts";
import { plain } from "../../io/output.ts";
import { number } from "../wording.ts";

export interface Box {
  id: string;
  /** Markup. */
  title: string;
  /** A word for the box's kind: a finding's code, say. */
  tag?: string;
  tone?: string;
  size: number;
  isOpen: boolean;
}

/** Direction marks are shown as escapes, so that a URL cannot pass for another. */
export function text(value: string): string {
  return encodeValue(plain(value));
}

/** Our own sentences, with their backticks and options as code. */
export function prose(value: string): string {
  return text(value).replace(
    /`([^`]*)`|(?<=^|[\s(])--[a-z][a-z-]*/g,
    (option, code?: string) => `<code>${code ?? option}</code>`,
  );
}

/** Escaped letters are shown as letters. Escaped ASCII stays, because it may mean something else unescaped. */
export function readable(value: string): string {
  return value.replace(/(?:%[89a-f][\da-f])+/gi, (escapes) => {
    const letters = Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
    return /^[\p{L}\p{M}\p{N}]+$/u.test(letters) ? letters : escapes;
  });
}

export function link(url: string | null, label = url ?? ""): string {
  if (url === null) return '<span class="dim">none</span>';
  return /^https?:\/\/\S+$/.test(url)
    ? `<a class="url" href="${text(url)}">${text(label)}</a>`
    : `<span class="url">${text(label)}</span>`;
}

/** The cells are markup. The script shows the first rows, and more on request. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const body = rows.map((cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join(" ")}</tr>`);
  return `<div class="list"><table><thead><tr>${headings.map((heading) => `<th>${heading}</th>`).join("")}</tr></thead><tbody>
${body.join("\n")}
</tbody></table><button type="button" hidden>Show more</button></div>`;
}

/** One line that opens on its rows, inside a box. `title` is markup. */
export function fold(title: string, size: number, isOpen: boolean, content: string): string {
  return `<details class="fold group"${isOpen ? " open" : ""}><summary><span class="title">${title}</span> <span class="count">${number(size)}</span></summary>${content}</details>`;
}

export function box({ id, title, tag = "", tone = "", size, isOpen }: Box, content: string): string {
  if (size === 0) return "";
  return `<details class="box group" id="${id}" data-tone="${tone}"${isOpen ? " open" : ""}>
<summary><span class="title">${title}${tag && ` <span class="tag">${tag}</span>`}</span> <span class="count">${number(size)}</span></summary>
<div class="inside">${content}</div></details>`;
}

export function section(id: string, title: string, boxes: readonly string[]): string {
  return boxes.some(Boolean)
    ? `<section class="group" id="${id}"><h2>${title}</h2>\n${boxes.join("\n")}</section>`
    : "";
}
