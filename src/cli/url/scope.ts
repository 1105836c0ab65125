/** The one host that may be fetched, and how the public site's URLs map onto it. */
import { withScheme } from "../../resolve/loopback.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { keyOf } from "./key.ts";

export function parseWebUrl(text: string, what: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  const meant = /^[\w.-]+(?::\d+)?(?:\/|$)/.test(text) ? text : "example.com";
  throw new CannotRun(
    `${what} ${JSON.stringify(text)} is not an http(s) URL. Write it as ${withScheme(meant)}`,
  );
}

export class Scope {
  readonly given: URL;
  /** The public site. It is the given one, unless that is a staging copy or the bare origin. */
  site: URL;

  constructor(given: URL, site: URL | undefined) {
    this.given = given;
    this.site = site ?? given;
  }

  /** The given URL as it is fetched: without its login or fragment. */
  get start(): string {
    const { origin, pathname, search } = this.given;
    return origin + pathname + search;
  }

  /** Where a URL is to be fetched, or `undefined` if it is on another host. */
  local(href: string): string | undefined {
    const url = new URL(href);
    if (url.protocol !== "http:" && url.protocol !== "https:") return undefined;
    if (url.host === this.given.host) return url.origin + url.pathname + url.search;
    return url.host === this.site.host ? this.given.origin + url.pathname + url.search : undefined;
  }

  /** Equal for two URLs that are the same page, here or on the public site. */
  key(href: string): string {
    return keyOf(this.local(href) ?? href);
  }

  /** A fetched URL as the public knows it. */
  public(href: string): string {
    const url = new URL(href);
    return url.host === this.site.host ? href : this.site.origin + url.pathname + url.search;
  }
}
