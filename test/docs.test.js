/** The docs' own examples hold. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { CHECKS, NOTICE_CHECKS } from "../src/cli/checks/registry.ts";
import { buildProgram } from "../src/cli/program/program.ts";
import { compileSettings } from "../src/settings/compile.ts";
import { ROUTE_KEYS, TOP_KEYS } from "../src/settings/schema.ts";
import { ROOT, scratch } from "./support/cli.js";
import { canonicalsIn } from "./support/head.js";
import { page, reply } from "./support/http.js";
import { inProcess } from "./support/in-process.js";
import { useSite } from "./support/worker.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const FILES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const tomlBlocks = (text) => [...text.matchAll(/```toml\n(.*?)```/gs)].map(([, block]) => block);

/** Every example of settings: in TOML and JSON, at the top level and in environments. A fragment gets a `site`. */
function settingsIn(text) {
  const json = [...text.matchAll(/```json\n(\s*\{.*?)```/gs)].map(([, block]) => JSON.parse(block));
  const tables = [...tomlBlocks(text).map((block) => parse(block)), ...json];
  const inVars = tables
    .flatMap((table) => [table, ...Object.values(table.env ?? {})])
    .flatMap(({ vars }) => vars?.CANONICAL ?? []);
  const fragments = tables.filter(
    (table) => Object.keys(table).every((key) => key in TOP_KEYS) && !table.routes?.[0]?.pattern,
  );
  return [...inVars, ...fragments.map((table) => ({ site: "https://example.com", ...table }))];
}

const anchorsIn = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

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
      expect(await inProcess(scratch({ "wrangler.toml": toml }), ["check"])).toMatchObject({
        code: 0,
        stderr: "",
      });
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
  const settings = settingsIn(read(file));
  expect(settings.flatMap((table) => compileSettings(table).problems)).toEqual([]);
  const targets = [...read(file).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(file), target)))).toEqual([]);
});

test.each(FILES)("%s: its links to sections find their heading", (file) => {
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
  const codes = [...CHECKS, ...NOTICE_CHECKS].map(({ code }) => code);
  expect(lacking("docs/findings.md", codes)).toEqual([]);
  const reasons = ["src/runtime/log.ts", "src/choose/reason.ts", "src/resolve/decision.ts"].flatMap(unionsIn);
  expect(reasons.length).toBeGreaterThan(30);
  expect(lacking("docs/reasons.md", reasons)).toEqual([]);
});

const USER_PAGES = FILES.filter((file) => !file.includes("contributing"));
const commandsIn = (command) => [command, ...command.commands.flatMap(commandsIn)];
const COMMANDS = commandsIn(buildProgram());

test("every command and flag is documented", () => {
  const manual = USER_PAGES.map(read).join("\n");
  const flags = COMMANDS.flatMap(({ options }) => options.map(({ long }) => long)).filter(
    (flag) => flag !== "--version",
  );
  expect(flags.length).toBeGreaterThan(50);
  expect(flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
  expect(
    COMMANDS.slice(1)
      .map((command) => command.name())
      .filter((name) => !read("docs/cli.md").match(new RegExp(`\`(\\w+ )?${name}\\b`))),
  ).toEqual([]);
});

test.each(FILES)("%s: its commands have only flags that exist", (file) => {
  const unknown = [...read(file).matchAll(/npx edge-canonical (\w+)(.*)/g)].flatMap(([, name, rest]) => {
    const command = COMMANDS.find((one) => one.name() === name);
    const known = command
      ? commandsIn(command).flatMap(({ options }) => options.map(({ long }) => long))
      : [];
    return (rest.split(/[`#]/)[0].match(/(?<= )--[a-z-]+/g) ?? []).filter((flag) => !known.includes(flag));
  });
  expect(unknown).toEqual([]);
});

test("the README's table has every page", () => {
  expect(FILES.slice(1).filter((file) => !read("README.md").includes(`(${file})`))).toEqual([]);
});

test("the pages that messages and init's file name exist", () => {
  const sources = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const text = ["wrangler.toml", ...sources.map((name) => `src/${name}`)].map(read).join("\n");
  const links = [...text.matchAll(/(?<![\w/-]\/|\s\/|["`]\/)(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)];
  expect(links.length).toBeGreaterThan(10);
  const broken = links.filter(
    ([, file, anchor]) => !FILES.includes(file) || (anchor && !anchorsIn(read(file)).includes(anchor)),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
