import * as fc from "fast-check";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { findDeadRoutes } from "../../src/cli/config/dead-routes.ts";
import { importRoutes } from "../../src/cli/grails/import-routes.ts";
import { Unreadable } from "../../src/cli/grails/unreadable.ts";
import { inlineToml } from "../../src/cli/io/inline-toml.ts";
import { compileSettings } from "../../src/settings/compile.ts";
import { runs } from "../support/runs.js";

const oneOf = (...list) => fc.constantFrom(...list);
const file = (body) => `class UrlMappings {\nstatic mappings = {\n${body}\n}\n}`;

function expectToPassCheck(routes) {
  const { routes: pasted } = parse(`routes = ${inlineToml(routes)}`);
  const { problems, draft } = compileSettings({ site: "https://example.com", routes: pasted });
  expect([...problems, ...findDeadRoutes(draft.main.site, "routes")]).toEqual([]);
}

test("however a mapping is written, it gives its own route, on its own line", () => {
  const word = fc.stringMatching(/^[a-z][a-zA-Z]{0,6}$/);
  const gap = oneOf("", " ", "\t", ' /* ) } " */ ');
  const lineGap = fc.oneof(gap, oneOf("\n", " // it's { \n"));
  const form = fc.constantFrom(
    (path, [c, a], _, n) => `${path}(${n}controller:${n}${c},${n}action: ${a}${n})`,
    (path, [c, a], g, n) => `${path}${n}{${n}controller${g}=${n}${c};${n}action = ${a}${n}}`,
    (path, [c, a], g, n) =>
      `name${g} x:${g}${path}${g}(controller: ${c})${n}{ action = [PUT: "p",${n}GET: ${a}] }`,
    (path, [c, a], g, n) => `get ${path}${g}(action: ${a},${n}controller: ${c})`,
  );
  const mapping = fc.record({
    controller: word,
    action: word,
    tail: oneOf("", "/$id", "/$id?(.$format)?", "/$a-$b"),
    quote: oneOf('"', "'", "'''"),
    form,
    gap,
    lineGap,
  });
  fc.assert(
    fc.property(fc.array(mapping, { maxLength: 6 }), oneOf("\n", ";", "\n\n// }\n"), (list, between) => {
      const routes = list.map(({ controller, action, tail }, at) => ({
        path: `/p${at}${tail}`,
        params: { controller, action },
      }));
      const written = list.map(({ controller, action, quote, ...one }, at) =>
        one.form(
          `"${routes[at].path}"`,
          [controller, action].map((text) => quote + text + quote),
          one.gap,
          one.lineGap,
        ),
      );
      const source = file([...written, '"404"(view: "x")'].join(between));
      const imported = importRoutes(source);
      expect(imported.routes).toEqual(routes);
      expect(imported.skipped.map(({ line }) => line)).toEqual([source.split("\n").length - 2]);
    }),
    runs(300),
  );
});

const SEGMENTS =
  "a b a.xml $id $id? $x? $controller $action? $r** $r**? * ** $a$b $id+ a? (a) a:b .. $x-$y \\$ { #";
const path = fc
  .tuple(
    fc.array(oneOf(...SEGMENTS.split(" "), ""), { maxLength: 3 }),
    oneOf("", "", "(.$format)?", "(.$format)"),
  )
  .map(([segments, ending]) => `"/${segments.join("/")}${ending}"`);
const ARGUMENTS = `controller:"a" controller:"b" action:"a" action:x view:"v" id:"7" resources:"a" resource:"b"
  canonical:"/a" canonical:"/b/$id" canonical:"/a/b/$r" canonical:"?" method:"POST" redirect:"/" namespace:"n"`;
const call = fc
  .tuple(path, fc.subarray(ARGUMENTS.split(/\s+/), { maxLength: 3 }))
  .map(([url, list]) => `${url}(${list})`);
const { statement } = fc.letrec((tie) => ({
  block: fc.array(tie("statement"), { maxLength: 2 }).map((list) => `{\n${list.join("\n")}\n}`),
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: call },
    fc
      .tuple(call, oneOf("id matches: /\\d+/", "x size: 1..2", "controller notEqual: 'a'"))
      .map(([one, rule]) => `${one} { constraints { ${rule} } }`),
    fc
      .tuple(
        fc.oneof(
          call,
          path.map((url) => `group ${url},`),
          oneOf("if (x)", 'for (x in ["a", "", "$"])', "all.each"),
        ),
        tie("block"),
      )
      .map((pair) => pair.join(" ")),
  ),
}));
const source = fc.array(statement, { maxLength: 6 }).map((list) => file(list.join("\n")));

test("whatever the mappings, the routes pass check", () => {
  fc.assert(
    fc.property(source, (text) => expectToPassCheck(importRoutes(text).routes)),
    runs(600),
  );
});

test("a damaged file gives routes that pass check, or a clear refusal", () => {
  const junk = fc.oneof(
    oneOf(..."\"'/\\$(){}[],:=\n", "/*", "->", "$/"),
    fc.string({ unit: "grapheme", maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), junk), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(source, edits, (text, list) => {
      const characters = [...text];
      for (const [at, removed, added] of list) characters.splice(at % characters.length, removed, added);
      try {
        expectToPassCheck(importRoutes(characters.join("")).routes);
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
      }
    }),
    runs(600),
  );
});
