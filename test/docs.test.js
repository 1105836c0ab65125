/** The docs' own examples hold. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { CODES } from "../src/cli/checks/registry.ts";
import { compileSettings } from "../src/settings/compile.ts";
import { ROUTE_KEYS, TOP_KEYS } from "../src/settings/schema.ts";
import { cli, ROOT, scratch } from "./support/cli.js";
import { canonicalsIn } from "./support/head.js";
import { page, reply } from "./support/http.js";
import { useSite } from "./support/worker.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const FILES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const tomlBlocks = (text) => [...text.matchAll(/```toml\n(.*?)```/gs)].map(([, block]) => block);

describe("recipes", () => {
  const recipes = read("docs/recipes.md")
    .split(/^## /m)
    .filter((section) => tomlBlocks(section).length > 0)
    .map((section) => ({
      name: section.split("\n")[0],
      toml: tomlBlocks(section)[0],
      rows: [...section.matchAll(/^\| `(\S+)` \|(?: `(\S+)` \|| none \|)? (?:`(\S+)`|none) \|$/gm)],
    }));
  const site = useSite(
    Object.fromEntries(recipes.map(({ toml }, index) => [`w${index}`, parse(toml).vars.CANONICAL])),
  );

  test("every section is one", () =>
    expect(recipes).toHaveLength(read("docs/recipes.md").match(/^## /gm).length));

  test.each(recipes.map((recipe, index) => ({ ...recipe, index })))(
    "$name",
    async ({ toml, rows, index }) => {
      expect(await cli(scratch({ "wrangler.toml": toml }), ["check"])).toMatchObject({ code: 0, stderr: "" });
      expect(rows.length).toBeGreaterThan(2);
      for (const [, request, own, canonical] of rows) {
        site.origin.handle = reply(page(own ? `<link rel="canonical" href="${own}">` : ""));
        const expected = canonical ? [parse(toml).vars.CANONICAL.site + canonical] : [];
        expect([request, canonicalsIn((await site[`w${index}`].send(request)).text)]).toEqual([
          request,
          expected,
        ]);
      }
    },
  );
});

test.each(FILES)("%s: its settings are valid, and its links lead somewhere", (file) => {
  const settings = tomlBlocks(read(file)).flatMap((block) => parse(block).vars?.CANONICAL ?? []);
  expect(settings.flatMap((table) => compileSettings(table).problems)).toEqual([]);
  const targets = [...read(file).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(file), target)))).toEqual([]);
});

test.each(FILES)("%s: its links to sections find their heading", (file) => {
  const anchorsIn = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(file).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)].filter(
    ([, page, anchor]) => !anchorsIn(read(page ? join(dirname(file), page) : file)).includes(anchor),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("every setting, code, reason and failure is documented", () => {
  const unionsIn = (file) => [...read(file).matchAll(/^ +\| "([a-z-]+)"/gm)].map(([, word]) => word);
  const lacking = (file, words) => words.filter((word) => !read(file).includes(`\`${word}\``));
  expect(lacking("docs/settings.md", Object.keys(TOP_KEYS))).toEqual([]);
  expect(lacking("docs/routes.md", Object.keys(ROUTE_KEYS))).toEqual([]);
  expect(lacking("docs/audit.md", Object.keys(CODES))).toEqual([]);
  const reasons = ["src/runtime/log.ts", "src/choose/reason.ts", "src/resolve/decision.ts"].flatMap(unionsIn);
  expect(reasons.length).toBeGreaterThan(30);
  expect(lacking("docs/reasons.md", reasons)).toEqual([]);
});
