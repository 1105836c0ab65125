/**
 * Finds the source files that a Worker's entry loads. It reads their text, and does not parse or bundle it,
 * because `check` must work before the app is built and where wrangler is not installed.
 */
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { createPathsMatcher, getTsconfig, type PathsMatcher } from "get-tsconfig";
import { dependenciesOf, readManifest } from "./manifest.ts";

/** An entry of edge-canonical that can add canonicals. `edge-canonical/resolve` cannot. */
export type PackageEntry = "index" | "hono";

export interface Sources {
  /** The text of each file, without comments. The files of edge-canonical itself are left out. */
  texts: string[];
  entries: Set<PackageEntry>;
  /** A build has copied edge-canonical's code into one of the files. */
  isBundle: boolean;
}

const EXTENSIONS = ["ts", "tsx", "mts", "js", "jsx", "mjs"];
const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
/** The group holds a string or an escape, in which `//` starts no comment. */
const STRING_OR_COMMENT =
  /("[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[\s\S][^`\\]*)*`|\\.)|\/\/.*|\/\*[\s\S]*?\*\//g;
/** The group holds what stands between `import` and `from`. */
export const IMPORT_STATEMENT = /\bimport\b([\w$\s,{}*]+?)\bfrom\s*["'][^"'\n]+["']/g;
const TYPE_EXPORT = /\bexport\s+type\s*\{[^}]*\}\s*from\s*["'][^"'\n]+["']/g;
const SPECIFIER = /\b(?:from|import|(?:import|require)\s*\()\s*["']([^"'\n]+)["']/g;
/** A field of the Worker's log line. Bundling and minifying leave it as it is. */
const OUR_CODE = /\bsource["']?:\s*["'`]edge-canonical["'`]/;
const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** Whether the file uses a value that this import names. If not, the import has no effect on pages. */
function isUsed(clause: string, textWithoutImports: string): boolean {
  if (/^\s*type\s/.test(clause)) return false;
  const values = clause.split(/[,{}]/).filter((part) => !/^\s*type\s/.test(part));
  const names = values.flatMap((part) => /[\w$]+(?=\s*$)/.exec(part) ?? []);
  return names.some((name) => textWithoutImports.includes(name));
}

/** The source without comments and unused imports. */
function activeCode(source: string): string {
  const text = source.replace(STRING_OR_COMMENT, "$1").replace(TYPE_EXPORT, "");
  const rest = text.replace(IMPORT_STATEMENT, "");
  return text.replace(IMPORT_STATEMENT, (statement, clause: string) =>
    isUsed(clause, rest) ? statement : "",
  );
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that a bundler would take for a path such as `./app`, or for `./app.js` where there is `app.ts`. */
function findFile(path: string): string | undefined {
  const stems = [path.replace(/\.m?jsx?$/, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => EXTENSIONS.map((ending) => `${stem}.${ending}`))].find(isFile);
}

/** The `paths` of the project's tsconfig.json, such as `@/*`. */
function aliasesIn(folder: string): PathsMatcher | null {
  try {
    const tsconfig = getTsconfig(folder);
    return tsconfig && createPathsMatcher(tsconfig);
  } catch {
    // It may extend a file that the first build will write.
    return null;
  }
}

/** An installed package is read only if it depends on edge-canonical. A package of the workspace is always read. */
function findInPackage(specifier: string, importer: string): string | undefined {
  try {
    const file = createRequire(importer).resolve(specifier);
    const folder = PACKAGE_FOLDER.exec(file)?.[0];
    const mayLoadUs = !folder || dependenciesOf(readManifest(folder)).includes("edge-canonical");
    return isAbsolute(file) && mayLoadUs ? file : undefined;
  } catch {
    // A module of the runtime or of the build tool, such as `cloudflare:workers`.
    return undefined;
  }
}

/** By its name, or by the path of its file, as in this package's own wrangler.toml. */
function packageEntryOf(specifier: string, file: string | undefined): PackageEntry | undefined {
  if (specifier === "edge-canonical") return "index";
  if (specifier === "edge-canonical/hono") return "hono";
  const [, root, name] = /^(.*)[\\/](?:src|dist)[\\/](index|hono)\.[jt]s$/.exec(file ?? "") ?? [];
  return root && readManifest(root).name === "edge-canonical" ? (name as PackageEntry) : undefined;
}

/** `main` is a path from `folder`, or a package's entry. `undefined` means that there is nothing to read. */
export function sourcesOf(main: string, folder: string): Sources | undefined {
  const aliases = aliasesIn(folder);
  const files = new Set<string>();
  const sources: Sources = { texts: [], entries: new Set(), isBundle: false };
  const add = (specifier: string, importer: string): void => {
    const isPath = specifier.startsWith(".") || isAbsolute(specifier);
    const paths = isPath ? [resolve(dirname(importer), specifier)] : (aliases?.(specifier) ?? []);
    const file = paths.map(findFile).find(Boolean) ?? findInPackage(specifier, importer);
    const entry = packageEntryOf(specifier, file);
    if (entry) sources.entries.add(entry);
    else if (file && SOURCE_FILE.test(file)) files.add(file);
  };

  add(findFile(resolve(folder, main)) ?? main, resolve(folder, "package.json"));
  // A set's loop also visits what is added on the way.
  for (const file of files) {
    const source = readFileSync(file, "utf8");
    const text = activeCode(source);
    sources.isBundle ||= OUR_CODE.test(source);
    sources.texts.push(text);
    for (const [, specifier = ""] of text.matchAll(SPECIFIER)) add(specifier, file);
  }
  return files.size + sources.entries.size > 0 ? sources : undefined;
}
