/** The type of each setting. Each message continues the sentence `key = value …`, and ends with the fix. */
import * as v from "valibot";
import { withScheme } from "../resolve/loopback.ts";
import { nearest } from "./nearest.ts";
import { keyPath, type Problem } from "./problem.ts";

export const MAX_ROUTES = 20_000;

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function table(message: string): v.GenericSchema<Record<string, unknown>> {
  return v.custom<Record<string, unknown>>(isTable, message);
}

function list(example: string, pattern: RegExp, wrong: string): v.GenericSchema<string[]> {
  const item = v.pipe(v.string("is not text. Put it in quotes."), v.regex(pattern, wrong));
  return v.array(item, `is not a list. Write it as ["${example}"].`);
}

function oneOf<const Options extends readonly string[]>(
  ...options: Options
): v.GenericSchema<Options[number]> {
  return v.picklist(options, `is not allowed. Write one of "${options.join('", "')}".`);
}

function urlFault(text: string, pathAllowed: boolean): string | undefined {
  if (!/^https?:\/\//i.test(text)) {
    const host = text.trim().replace(/^(\w*:)?\/+/, "") || "example.com";
    return `does not start with http:// or https://. Write "${withScheme(host)}".`;
  }
  if (!URL.canParse(text) || /[\s*]/.test(text)) return 'is not a URL. Write one like "https://example.com".';
  const url = new URL(text);
  const bare = url.origin + (pathAllowed ? url.pathname.replace(/\/+$/, "") : "");
  if (url.href.replace(/\/+$/, "") === bare) return undefined;
  return `has more than a scheme, a host${pathAllowed ? " and a path" : " and a port"}. Write "${bare}".`;
}

function webUrl(pathAllowed: boolean): v.GenericSchema<string> {
  return v.pipe(
    v.string('is not text. Write a URL like "https://example.com".'),
    v.check(
      (text) => urlFault(text, pathAllowed) === undefined,
      (issue) => urlFault(issue.input, pathAllowed) ?? "",
    ),
  );
}

function tableOf<Item>(
  item: v.GenericSchema<Item>,
  example: string,
): v.GenericSchema<unknown, Record<string, Item>> {
  return v.pipe(table(`is not a table. Write it as { ${example} }.`), v.record(v.string(), item));
}

const flag = v.boolean("is not true or false. Write one of them, without quotes.");
const scalar = v.union([v.string(), v.number(), v.boolean()], "is not one value. Write text or a number.");
const names = list("sort", /^[^,=&?]+$/, 'is not one parameter name. List bare names, as in ["a", "b"].');
const existing = oneOf("replace", "keep", "normalize");
const scalars = v.union(
  [scalar, v.array(scalar)],
  'is not a value or a list of values. Write text, a number, or a list such as ["", "latest"].',
);
const QUERY_KEYS = {
  exclude: names,
  include: names,
  defaults: tableOf(scalars, "page = 1"),
  drop_empty: flag,
};

export const ROUTE_KEYS = {
  path: v.string('is not text. Write a pattern like "/blog/:slug".'),
  where: tableOf(v.string("is not text. Put the regular expression in quotes."), 'id = "[0-9]+"'),
  params: tableOf(scalar, 'controller = "shop"'),
  canonical: v.union(
    [v.string(), v.literal(false)],
    'is not allowed. Write a path like "/a", a URL, or false.',
  ),
  existing,
  ...QUERY_KEYS,
};

export const HOST_KEYS = {
  site: webUrl(true),
  origin: webUrl(false),
  routes: v.pipe(
    v.array(v.unknown(), 'is not a list. Write it as [{ path = "/blog/:slug" }].'),
    v.maxLength(MAX_ROUTES, `has over ${MAX_ROUTES} routes. Use variables, or stored overrides.`),
  ),
  ...QUERY_KEYS,
  tracking: flag,
  resolve_from_request: flag,
  extensions: list("html", /^\.?[^\s./*,][^\s/*,]*$/, 'is not a file extension. Write it as "html".'),
  index_files: list("index.html", /^[^/*,]+$/, 'is not a file name. Write it as "index.html".'),
  trailing_slash: oneOf("keep", "add", "remove"),
  merge_slashes: flag,
  lowercase: flag,
  escapes: oneOf("normalize", "keep"),
  existing,
  restore: names,
  noindex: oneOf("skip", "tag"),
  no_transform: oneOf("header", "rewrite"),
  documents: list(
    "application/pdf",
    /^[\w.+-]+\/[\w.+*-]+$/,
    'is not a media type. Write it as "application/pdf".',
  ),
  og_url: flag,
  hreflang: flag,
  sync_rendered: flag,
  redirect: flag,
  debug: flag,
};

export const TOP_KEYS = {
  ...HOST_KEYS,
  hosts: table('is not a table. Write it as { "example.org" = { site = "https://example.org" } }.'),
};

export type Checked<Keys extends Record<string, v.GenericSchema>> = {
  [Key in keyof Keys]?: v.InferOutput<Keys[Key]>;
};

/** Checks key by key and keeps the good ones, so that one run finds every problem. */
export function checkTable<Keys extends Record<string, v.GenericSchema>>(
  keys: Keys,
  input: Record<string, unknown>,
  path: string,
  problems: Problem[],
): Checked<Keys> {
  const checked: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(input)) {
    if (value === undefined) continue;
    const schema = Object.hasOwn(keys, key) ? keys[key] : undefined;
    if (!schema) {
      const meant = nearest(key, Object.keys(keys));
      const fix = meant
        ? `did you mean \`${meant}\`?`
        : key === "pattern"
          ? "this looks like one of wrangler's own routes. Move those to the top of the file, above every [table]."
          : `use one of ${Object.keys(keys).join(", ")}.`;
      problems.push({ path: keyPath(path, key), value, message: `is an unknown key: ${fix}` });
      continue;
    }
    const result = v.safeParse(schema, value);
    if (result.success) checked[key] = result.output;
    for (const issue of result.issues ?? []) {
      const inner = (issue.path ?? []).map((item) => item.key as string | number);
      problems.push({
        path: [key, ...inner].reduce<string>(keyPath, path),
        value: issue.input,
        message: issue.message,
      });
    }
  }
  return checked as Checked<Keys>;
}
