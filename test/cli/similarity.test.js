/** The comparison of two pages, on small sites that are read in this process. */
import { expect, test } from "vitest";
import { readPage } from "../../src/cli/page/read-page.ts";
import { Comparison } from "../../src/cli/similarity/compare.ts";
import { VolatileWords } from "../../src/cli/similarity/volatile.ts";
import { HTML } from "../support/http.js";
import { article, prose } from "../support/sites.js";

function read(path, content, title = "Shop") {
  const body = `<!doctype html><title>${title}</title><div class="menu">${prose("menu", 60)}</div>${content}`;
  const fetched = { status: 200, headers: new Headers(HTML), body: Buffer.from(body), cut: false };
  return readPage(`https://example.com${path}`, fetched, undefined, "whole").page;
}

/** The comparison of a site that has these pages and a few articles. Each page was fetched twice. */
function siteOf(pages) {
  const articles = Array.from({ length: 30 }, (_, n) => read(`/news/${n}`, article(`news ${n}`)));
  const volatile = new VolatileWords();
  for (const { content } of pages) volatile.learn(content, content);
  return new Comparison([...pages, ...articles], volatile);
}

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, n) => from + n);
const INTRO = article("intro", 250);
const row = (n) => `<tr><td>2025-03-0${n}</td><td>${prose(`row ${n}`, 4)}</td><td>ann</td></tr>`;
const table = (from, to) => `<table class="log">${range(from, to).map(row).join("")}</table>`;
const paragraphs = (edit = "") =>
  range(1, 4)
    .map((n) => `<p>${prose(`part ${n}`, 60)} ${edit}</p>`)
    .join("");
const facts = (...values) => `<ul class="facts">${values.map((value) => `<li>${value}</li>`).join("")}</ul>`;

test.each([
  { name: "one text", page: INTRO, target: INTRO, is: "same" },
  { name: "rows in another order", page: table(3, 4) + table(1, 2), target: table(1, 4), is: "reordered" },
  {
    name: "another sidebar",
    page: `${INTRO}<aside>${prose("a", 20)}</aside>`,
    target: INTRO,
    is: "elsewhere",
  },
  {
    name: "a full page of other rows",
    page: INTRO + table(5, 8),
    target: INTRO + table(1, 4),
    is: "different",
  },
  {
    name: "a last page of two rows",
    page: INTRO + table(6, 7),
    target: INTRO + table(1, 5),
    is: "different",
  },
  { name: "a last page of one row", page: INTRO + table(6, 6), target: INTRO + table(1, 5), is: "different" },
  { name: "mostly other rows", page: INTRO + table(5, 7), target: INTRO + table(1, 5), is: "different" },
  {
    name: "some of the target's rows",
    page: INTRO + table(2, 3),
    target: INTRO + table(1, 5),
    is: "similar",
  },
  {
    name: "a variant's colour, size and price",
    page: INTRO + facts("Colour: dark red", "Size: large", "Price: 12.50"),
    target: INTRO + facts("Colour: blue", "Size: small", "Price: 9.90"),
    is: "similar",
  },
  {
    name: "edited paragraphs, and one more",
    page: `${paragraphs("and so on")}<p>${prose("more", 8)}</p>`,
    target: paragraphs(),
    is: "similar",
  },
])("$name: $is", ({ page, target, is }) => {
  const pages = [read("/list?view=2", page), read("/list", target)];
  expect(siteOf(pages).compare([pages[0]], [pages[1]])).toBe(is);
});

const TEXT = article("change", 200) + table(1, 4);
const box = (topic, words = 9) => `<div class="filters">${prose(topic, words)}</div>`;

test.each([
  { name: "a small box", page: box("a") + TEXT, differs: false },
  { name: "a small box, on another path", path: "/change/docs/a.md", page: box("a") + TEXT, differs: false },
  { name: "a small box, under another title", title: "Other", page: box("a") + TEXT, differs: true },
  { name: "a small box in place of another", page: box("a") + TEXT, target: box("b") + TEXT, differs: true },
  { name: "a picture", page: `${box("a")}<img src="/1.jpg">${TEXT}`, differs: true },
  { name: "a paragraph", page: box("a", 40) + TEXT, differs: true },
  { name: "further rows", page: article("change", 200) + table(1, 6), differs: true },
])("a text with many views, and $name", ({ path = "/change?a", title, page, target = TEXT, differs }) => {
  const views = range(1, 20).map((n) => read(`/change?view=${n}`, box(`view ${n}`) + TEXT));
  const pair = [read(path, page, title), read("/change", target)];
  expect(siteOf([...pair, ...views]).differs(...pair)).toBe(differs);
});

test("a small box makes no difference where the two pages are all that was fetched", () => {
  const pair = [read("/change?a", box("a") + TEXT), read("/change", TEXT)];
  expect(new Comparison(pair, new VolatileWords()).compare([pair[0]], [pair[1]])).toBe("similar");
});

test("pages that differ are no duplicates, though nearly all of their text is the same", () => {
  const intro = article("intro", 600);
  const pair = [read("/list/page/2", intro + table(6, 7)), read("/list", intro + table(1, 5))];
  const comparison = siteOf(pair);
  expect([comparison.differs(...pair), comparison.duplicates()]).toEqual([true, []]);
});

test("a page that scripts have yet to fill is neither the same nor different", () => {
  const pages = [read("/a", INTRO), read("/b", INTRO), read("/c", TEXT)];
  const [shell, ...others] = [{ ...pages[0], shell: true }, ...pages.slice(1)];
  expect(others.map((other) => siteOf(pages).compare([shell], [other]))).toEqual(["unknown", "similar"]);
});
