/**
 * The pieces that the HTML report is built from. Crawled text enters only through `text`, `prose` and `link`.
 * assets/lists.js relies on the classes and `data-` attributes that are written here.
 */
import { encodeValue } from "../../../head/encoding.ts";
import { count, plain } from "../../io/output.ts";
import { number } from "../wording.ts";

/** How many rows a list has, and what one row is. */
export interface Size {
  size: number;
  unit: string;
}

export interface Box extends Size {
  id: string;
  /** Markup. */
  title: string;
  /** A finding's or a notice's code, shown beside the title. */
  code?: string;
  tone?: string;
  /** The choices of the "Show" menu that include this box. */
  topics?: readonly string[];
  /** A `main` box opens when a folder is chosen. `main` and `minor` boxes are printed whole. */
  rank: "main" | "minor" | "reference";
  isOpen: boolean;
}

const RANK_CLASSES = { main: " main printed", minor: " printed", reference: "" };

/** Direction marks are shown as escapes, so that one URL cannot be mistaken for another. */
export function text(value: string): string {
  return encodeValue(plain(value));
}

/** Our own sentences, with their backticks and options shown as code. */
export function prose(value: string): string {
  return text(value).replace(
    /`([^`]*)`|(?<=^|[\s(])--[a-z][a-z-]*/g,
    (option, code?: string) => `<code>${code ?? option}</code>`,
  );
}

/** Only a web URL becomes a link. */
export function link(url: string | null, label: string): string {
  if (url === null) return `<span class="dim">${text(label)}</span>`;
  return /^https?:\/\/\S+$/.test(url)
    ? `<a href="${text(url)}">${text(label)}</a>`
    : `<span class="url">${text(label)}</span>`;
}

/** The script shows the first children of a list, and more on request. */
export function list(content: string, name = ""): string {
  return `<div class="list group${name && ` ${name}`}">${content}<button type="button" hidden></button></div>`;
}

/** `rows` are markup. On a phone the cells are stacked, and the style takes their labels from `--column-N`. */
export function table(headings: readonly string[], rows: readonly string[]): string {
  const labels = headings.map((heading, at) => `--column-${at + 1}:'${heading}'`).join(";");
  const head = headings.map((heading) => `<th>${heading}</th>`).join("");
  return list(
    `<table style="${labels}"><thead><tr>${head}</tr></thead><tbody>\n${rows.join("\n")}\n</tbody></table>`,
  );
}

function summary(title: string, { size, unit }: Size): string {
  const noun = count(size, unit).slice(number(size).length);
  return `<summary><span class="title">${title}</span> <span class="count"><b>${number(size)}</b>${noun}</span></summary>`;
}

/** One line inside a box, which opens to show its rows. `title` and `attributes` are markup. */
export function subgroup(
  title: string,
  size: Size,
  isOpen: boolean,
  content: string,
  attributes = "",
): string {
  return `<details class="subgroup group"${attributes}${isOpen ? " open" : ""}>${summary(title, size)}${content}</details>`;
}

/** `intro` and `content` are markup. A box without rows is left out. */
export function box(options: Box, intro: string, content: string): string {
  const { id, title, code, tone = "", topics = [], rank, size, isOpen } = options;
  if (size === 0) return "";
  const heading = code ? `${title} <span class="tag">${text(code)}</span>` : title;
  return `<details class="box group${RANK_CLASSES[rank]}" id="${text(id)}" data-tone="${tone}" data-topics="${text(topics.join(" "))}"${isOpen ? " open" : ""}>
${summary(heading, options)}${intro && `<p class="label">${intro}</p>`}
${content}</details>`;
}

export function section(id: string, title: string, boxes: readonly string[]): string {
  return boxes.some(Boolean)
    ? `<section class="group" id="${id}" tabindex="-1"><h2>${title}</h2>\n${boxes.join("\n")}</section>`
    : "";
}
