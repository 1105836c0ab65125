/** The rules of a robots.txt. */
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

export class RobotsTxt {
  readonly #strict: Parsed;

  constructor(text: string) {
    this.#strict = parse(HOST, text);
  }

  get sitemaps(): string[] {
    return this.#strict.getSitemaps();
  }

  get delayMs(): number {
    return (this.#strict.getCrawlDelay(AGENT) ?? 0) * 1000;
  }

  forbids({ pathname, search }: URL): boolean {
    return this.#strict.isDisallowed(HOST + pathname + search, AGENT) === true;
  }
}
