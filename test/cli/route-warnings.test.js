import { expect, test } from "vitest";
import { routeWarnings } from "../../src/cli/config/route-warnings.ts";
import { compileSettings } from "../../src/settings/compile.ts";

const usual = { path: "/$controller/$action?/$id?" };
const books = { path: "/books", params: { controller: "book", action: "list" } };
const byYear = { path: "/news/:year", where: { year: "\\d{4}" }, params: { page: "news" } };
const news = { path: "/news", params: { page: "news" } };

test.each([
  { name: "a greedy variable", routes: [{ path: "/a/$id+(.$format)?" }], says: ["has $id+"] },
  { name: "a plus that is meant", routes: [{ path: "/$a+$b/$c\\+" }], says: [] },
  {
    name: "the site's include drops a value",
    include: ["page"],
    routes: [usual, books, { ...books, path: "/authors", params: { controller: "author", action: "list" } }],
    says: ["so /book/list/x becomes https://example.com/books."],
  },
  {
    name: "the winner's include drops a value",
    routes: [
      { path: "/:controller/:action/:id", where: { id: "\\d{4}" } },
      { ...books, include: [] },
    ],
    says: ["/book/list/2024 becomes"],
  },
  ...[
    ["[0-9a-f]{8}", "77777777"],
    ["[A-Z]{3}-\\d{4}", "AAA-7777"],
    ["v\\d+\\.\\d+|latest-\\d", "v7.7"],
  ].map(([id, value]) => ({
    name: `include drops a value of the form ${id}`,
    include: [],
    routes: [{ path: "/:controller/:action/:id", where: { id } }, books],
    says: [`/book/list/${value} becomes`],
  })),
  { name: "include lists the value", include: ["id"], routes: [usual, books], says: [] },
  { name: "no include", routes: [usual, books], says: [] },
  { name: "the value stays in the path", include: [], routes: [byYear, news], says: [] },
])("$name", ({ name, says, ...settings }) => {
  const { site } = compileSettings({ site: "https://example.com", ...settings }).configs.main;
  expect(routeWarnings(site, "routes").map(({ message }) => message)).toEqual(
    says.map((text) => expect.stringContaining(text)),
  );
});
