/** Takes the listed URLs that are on the site, and counts the others for a note. */
import { MAX_URL_LENGTH } from "../../resolve/decision.ts";
import { count } from "../io/output.ts";
import type { Scope } from "../url/scope.ts";
import { nameOf } from "./bytes.ts";
import type { Listed } from "./listed.ts";
import { describePrivate, isPrivate } from "./private.ts";
import { isListedUrl } from "./table.ts";

const MAX_HOSTS_NAMED = 3;
/** `//example.com/a` names a host. `//a` and `//index.php` are paths with a slash too many. */
const HOST_WITHOUT_SCHEME = /^(?:\/\/)?(?=(?:[\w-]+\.)+[a-z]{2,}\/)/i;

export class OwnUrls {
  readonly #origin: string;
  readonly #site: string;
  readonly #hosts: ReadonlySet<string>;
  readonly #otherHosts = new Set<string>();
  readonly #leftOut = { otherHost: 0, private: 0, unreadable: 0 };
  #firstUnreadable = "";

  constructor({ given, site }: Scope) {
    const bare = site.host.replace(/^www\./, "");
    this.#origin = given.origin;
    this.#site = site.host;
    this.#hosts = new Set([given.host, bare, `www.${bare}`]);
  }

  /** The URL on the crawled host, or `undefined` if it is not to be fetched. */
  take(listed: Listed, file: string): string | undefined {
    const url = this.#parse(listed.text);
    if (!url) {
      this.#leftOut.unreadable++;
      this.#firstUnreadable ||= `${nameOf(file)}, line ${listed.line}`;
    } else if (!this.#isOwn(url, listed)) {
      this.#leftOut.otherHost++;
      if (this.#otherHosts.size < MAX_HOSTS_NAMED) this.#otherHosts.add(url.host);
    } else if (isPrivate(listed)) {
      this.#leftOut.private++;
    } else {
      return this.#origin + url.pathname + url.search;
    }
    return undefined;
  }

  /** What was left out. No note quotes a URL, because it may be private. */
  notes(): string[] {
    const { otherHost, private: secret, unreadable } = this.#leftOut;
    const hosts = [...this.#otherHosts].join(", ");
    return [
      otherHost > 0 &&
        `Left out ${count(otherHost, "line")} for hosts other than ${this.#site}, such as ${hosts}. If one of them is your public site, name it with --site.`,
      secret > 0 && describePrivate(secret),
      unreadable > 0 &&
        `Left out ${count(unreadable, "line")} without a valid URL or path. The first is in ${this.#firstUnreadable}.`,
    ].filter((note) => note !== false);
  }

  /** A log has the port on which the server listens, which behind a proxy is not the site's. */
  #isOwn(url: URL, { knownTo }: Listed): boolean {
    return this.#hosts.has(url.host) || (knownTo !== "list" && this.#hosts.has(url.hostname));
  }

  #parse(text: string): URL | null {
    // U+FFFD stands for bytes that could not be decoded.
    if (!isListedUrl(text) || text.length > MAX_URL_LENGTH || /[\n\ufffd]/.test(text)) return null;
    const written = text.replace(HOST_WITHOUT_SCHEME, "https://");
    return URL.parse(written.startsWith("/") ? this.#origin + written : written);
  }
}
