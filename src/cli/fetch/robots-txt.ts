/** The rules of a robots.txt. It forbids what either RFC 9309 or Google's lenient reading forbids. */
import { createRequire } from "node:module";
import { AGENT } from "./request-headers.ts";

interface Parsed {
  isDisallowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
  getSitemaps(): string[];
}

// The package's own types describe an ES module, which it is not.
const parse = createRequire(import.meta.url)("robots-parser") as (url: string, text: string) => Parsed;

/** Rules hold for paths, so any host will do. */
const HOST = "http://localhost";

/** A URL has `'` percent-encoded in its query and not in its path, so both sides are compared encoded. */
function escapeApostrophes(text: string): string {
  return text.replaceAll("'", "%27");
}

/** Google knows a key by its start, and forgives these misspellings. */
const KEYS: [string, RegExp][] = [
  ["user-agent", /^user[- ]?agent/i],
  ["disallow", /^(?:diss?all?ow|diasllow|disallaw)/i],
  ["allow", /^allow/i],
  ["sitemap", /^site-?map/i],
];

/** A line as Google reads it, or nothing if it would not. */
function respell(line: string): string[] {
  const text = line.replace(/#.*/, "").trim();
  // Two words need no colon between them.
  const [, written = "", value = ""] =
    /^([^\s:]+)\s+([^\s:]\S*)$/.exec(text) ?? /^([^:]*):(.*)$/.exec(text) ?? [];
  const [key] = KEYS.find(([, spelling]) => spelling.test(written)) ?? [];
  if (key !== "user-agent") return key ? [`${key}: ${value.trim()}`] : [];
  return [`${key}: ${/^(?:\*(?!\S)|[a-z_-]+)/i.exec(value.trim())?.[0] ?? "unnamed"}`];
}

/** Only a rule ends a list of agents for Google: a `Crawl-delay` or a sitemap between two does not. */
function asGoogleReads(text: string): string {
  const lines = text.split(/[\r\n]+/).flatMap(respell);
  const isSitemap = (line: string): boolean => line.startsWith("sitemap");
  return [...lines.filter((line) => !isSitemap(line)), ...lines.filter(isSitemap)].join("\n");
}

export class RobotsTxt {
  readonly sitemaps: string[];
  readonly delayMs: number;
  readonly #readings: Parsed[];

  constructor(text: string) {
    const rules = text.replace(/^(?![ \t]*site-?map).+/gim, escapeApostrophes);
    const [strict, lenient] = [parse(HOST, rules), parse(HOST, asGoogleReads(rules))];
    this.#readings = text ? [strict, lenient] : [];
    this.sitemaps = lenient.getSitemaps();
    this.delayMs = (strict.getCrawlDelay(AGENT) ?? 0) * 1000;
  }

  forbids({ pathname, search }: URL, agent = AGENT): boolean {
    // The parser percent-encodes `[`, `|` and the like in rules, but not in the URL that it compares them with.
    const url = HOST + encodeURI(escapeApostrophes(pathname + search)).replaceAll("%25", "%");
    return this.#readings.some((reading) => reading.isDisallowed(url, agent));
  }
}
