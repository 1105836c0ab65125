/** Settings and URLs that are made of the same few words, so that routes match and collide often. */
import * as fc from "fast-check";
import { createResolver, SettingsError } from "../../src/resolver.ts";

const oneOf = (...list) => fc.constantFrom(...list);
const WORDS = [
  "a",
  "b",
  "A",
  "p",
  "docs",
  "7",
  "index",
  "a-p7",
  "x.jpg",
  "é",
  "%c3%a9",
  "%E9",
  "%41",
  "%2F",
  "%25",
  "%",
];
const ODD = [
  "",
  ".",
  "..",
  "%2e",
  "a.html",
  "b.html",
  "x.jpg.html",
  "..html",
  "index.html",
  "a+b",
  "a%20b",
  "a&b=c",
  "'",
  "[",
  ";jsessionid=1",
  "@x",
  "a;PHPSESSID=1",
  "7;utm_x=1;id=a",
  "a;x=b",
];
const word = fc.oneof({ weight: 3, arbitrary: oneOf(...WORDS) }, { weight: 1, arbitrary: oneOf(...ODD) });
const name = oneOf(
  "id",
  "x",
  "y",
  "rest",
  "page",
  "ID",
  "z",
  "utm_x",
  "t[]",
  "t%5b%5d",
  "a/b",
  "é",
  "a+b",
  "amp;utm_x",
  "CFID",
);
const names = fc.subarray(["id", "x", "page", "t*", "utm_x", "z"]);
const rules = { exclude: names, include: names, defaults: oneOf({ page: 7 }, { x: "a" }) };

const route = fc.oneof(
  fc.record(
    {
      path: oneOf(
        "/:x/:y?/:id?",
        "/:x/:y?/:id?(.:format)?",
        "/b(.:format)?",
        "/p/:id(.jpg)?",
        "/docs/:rest*?",
        "/p/:id",
        "/a/:id?/",
        "/b",
        "/:x-p:id",
        "/a/:rest*",
        "/b/*/:id",
        "/**",
        "/:id.jpg",
        "/",
        "/é/:y",
      ),
      params: oneOf({ k: "a" }, { k: "b" }, { k: "a", j: "7" }),
    },
    { requiredKeys: ["path"] },
  ),
  fc.record({
    path: oneOf("/b/:id", "/docs/:id?", "/A/:rest*", "/7"),
    params: oneOf({ x: "a" }, { x: "a", y: "b" }),
  }),
  fc.record({ path: oneOf("/p/:id", "/:id/b"), where: oneOf({ id: "\\d+" }) }),
  fc.record({
    path: oneOf("/index", "/b/:id", "/docs/:rest*", "/p/:x?"),
    canonical: oneOf(false, "/", "/p/:id", "/a/:rest", "/:x/", "/A.html", "/b?id=:x", "/é/:id?"),
  }),
);

export const settings = fc.record(
  {
    site: oneOf("https://example.com", "https://example.com/docs", "http://example.com:8080/"),
    routes: fc.array(
      fc
        .tuple(route, fc.oneof(fc.constant({}), fc.record(rules, { requiredKeys: [] })))
        .map(([a, b]) => ({ ...a, ...b })),
      { maxLength: 5 },
    ),
    ...rules,
    tracking: fc.boolean(),
    resolve_from_request: fc.boolean(),
    extensions: oneOf(["html"]),
    index_files: oneOf(["index.html"], ["index"]),
    trailing_slash: oneOf("keep", "add", "remove"),
    merge_slashes: fc.boolean(),
    lowercase: fc.boolean(),
    escapes: oneOf("keep", "normalize"),
  },
  { requiredKeys: ["site", "routes"] },
);

export const hosts = oneOf("http://example.com", "https://other.example.org", "http://localhost:8787");
export const paths = fc.array(word, { maxLength: 4 }).map((words) => `/${words.join("/")}`);
export const pairs = fc.array(
  fc.oneof({ weight: 5, arbitrary: fc.tuple(name, word).map((pair) => pair.join("=")) }, name),
  {
    maxLength: 4,
  },
);
export const urls = fc
  .tuple(hosts, paths, pairs)
  .map(([host, path, query]) => `${host}${path}?${query.join("&")}`);

/** Skips the run if the generated routes form a cycle, or write a parameter that `include` drops. */
export function resolverFor(generated) {
  try {
    return createResolver(generated);
  } catch (error) {
    fc.pre(
      !(
        error instanceof SettingsError &&
        error.problems.every(({ message }) => /cycle|include drops/.test(message))
      ),
    );
    throw error;
  }
}
