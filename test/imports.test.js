/** Imports run downwards only, those of types too. docs/contributing/architecture.md describes the layers. */
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const SOURCE = new URL("../src/", import.meta.url);
const IMPORT = /^(?:import|export|\})[^"\n]* from "([^"]+)";$|^import "([^"]+)";$|\bimport\("([^"]+)"\)/gm;

/** What each folder of the Worker may import, beside its own files. */
const BELOW = {
  serve: "body choose head http overrides proxy rewrite runtime settings sync hono",
  body: "head http runtime",
  choose: "head resolve settings sync",
  rewrite: "head",
  proxy: "http runtime settings",
  overrides: "http resolve runtime",
  head: "http character-entities-html4",
  runtime: "resolve",
  settings: "resolve valibot",
  http: "",
  resolve: "",
  sync: "",
};

const files = readdirSync(SOURCE, { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /\.[jt]s$/.test(file));
const textOf = (file) => readFileSync(new URL(file, SOURCE), "utf8");
const imports = files.flatMap((file) =>
  [...textOf(file).matchAll(IMPORT)].map((found) => {
    const name = found.findLast(Boolean);
    return [file, name.startsWith(".") ? posix.join(posix.dirname(file), name) : name];
  }),
);
const folderOf = (path) => path.split("/")[0];

/** An import as one between neighbours: `cli/a/x.ts` of `cli/b/y.ts` is `cli/a` of `cli/b`. */
function betweenNeighbours(pair) {
  const [from, to] = pair.map((path) => path.split("/"));
  const depth = from.findIndex((name, at) => name !== to[at]) + 1;
  return [from, to].map((names) => names.slice(0, depth).join("/"));
}

/** Peels off what starts or ends a chain, until only circles are left. */
function circlesIn(pairs) {
  const edges = pairs.map(betweenNeighbours);
  const [importers, imported] = [0, 1].map((end) => new Set(edges.map((edge) => edge[end])));
  const inner = pairs.filter((_, at) => imported.has(edges[at][0]) && importers.has(edges[at][1]));
  return inner.length === pairs.length ? pairs.map((pair) => pair.join(" -> ")) : circlesIn(inner);
}

test("the check finds a circle of files, and one of folders", () => {
  const circles = (...chains) => circlesIn(chains.map((chain) => chain.split(" ")));
  expect(circles("a/x a/y", "a/y a/z", "a/z a/x", "a/z a/w")).toHaveLength(3);
  expect(circles("a/x b/y", "b/z a/w")).toHaveLength(2);
  expect(circles("a/x b/y", "a/w b/z", "b/y c")).toEqual([]);
  expect(imports).toContainEqual(["serve/serve.ts", "serve/visit.ts"]);
});

test("no files and no folders import each other in a circle", () => {
  expect(circlesIn(imports)).toEqual([]);
});

test("each folder of the Worker imports only what is below it", () => {
  const upwards = imports.filter(([from, to]) => {
    const [own, other] = [folderOf(from), folderOf(to)];
    if (own === "cli" || own === other) return false;
    if (own === from) return other === "cli" || other.startsWith("node:");
    return !BELOW[own]?.split(" ").includes(other);
  });
  expect(upwards).toEqual([]);
});

test.each(["choose", "head", "resolve", "settings"])("%s/ uses nothing of the runtime", (folder) => {
  const withoutComments = (file) => textOf(file).replace(/\/\*.*?\*\/|\/\/ .*?$/gms, "");
  const RUNTIME = /\b(?:Request|Response|HTMLRewriter|ReadableStream|console|fetch)\b/;
  const own = files.filter((file) => folderOf(file) === folder);
  expect(own.length).toBeGreaterThan(0);
  expect(own.filter((file) => RUNTIME.test(withoutComments(file)))).toEqual([]);
});
