/** URL templates and pagination. */
import { expect, test } from "vitest";
import {
  asksForOtherPage,
  firstPageValueOf,
  mayBeOneList,
  withoutPageNumber,
} from "../../src/cli/url/pagination.ts";
import { languageFolderOf, templateOf } from "../../src/cli/url/template.ts";

const SITE = "https://example.com";

test.each([
  ["/", "/"],
  ["/a-post/", "/*/"],
  ["/products/red-shoe", "/products/*"],
  ["/blog/tea/page/2", "/blog/*/page/*"],
  ["/2024/02/a-post", "/*/*/*"],
  ["/pt-br/mod/core.html", "/{lang}/mod/*.html"],
  ["/manual/de/mod/core.html", "/manual/{lang}/*/*.html"],
  ["/w/index.php?title=A&action=edit", "/w/index.php?action&title"],
  ["/shop?d=1&c=1&b=1&a=1", "/*?a&b&c&…"],
])("%s has the template %s", (path, template) => {
  expect(templateOf(SITE + path)).toBe(template);
});

test("the language's folder is taken out of a path", () => {
  expect(["/manual/de/mod/", "/manual/mod/"].map((path) => languageFolderOf(SITE + path))).toEqual([
    { language: "de", rest: "/manual/mod/" },
    { language: undefined, rest: "/manual/mod/" },
  ]);
});

test("pages count from 1, and offsets from 0", () => {
  const names = ["page", "product-page", "offset", "ofs", "homepage"];
  expect(names.map(firstPageValueOf)).toEqual(["1", "1", "0", "0", undefined]);
});

test.each([
  { url: "/blog?tag=a%20b&page=2", first: "/blog?tag=a%20b", isOther: true },
  { url: "/blog?start=0", first: "/blog", isOther: false },
  { url: "/blog/page/2/", first: "/blog/", isOther: true },
  { url: "/blog/page-1", first: "/blog", isOther: false },
  { url: "/page/3", first: "/", isOther: true },
  { url: "/p/7", first: "/p/7", isOther: false },
])("the first page of $url is $first", ({ url, first, isOther }) => {
  expect(withoutPageNumber(SITE + url)).toBe(SITE + first);
  expect(asksForOtherPage(SITE + url, SITE + first)).toBe(isOther);
  expect(mayBeOneList(SITE + url, SITE + first)).toBe(true);
});

test("a year is no page number", () => {
  expect(mayBeOneList(`${SITE}/blog/2024`, `${SITE}/blog`)).toBe(false);
});
