/** Which of a page's URLs the user and the site want to be its canonical. */
import { decode } from "../../../resolve/escapes.ts";
import { likelyOriginal } from "../../analyse/original.ts";
import type { Crawl } from "../../gather/crawl.ts";
import type { Page } from "../../page/page.ts";
import { pathAndQuery } from "../probe/urls.ts";
import type { Naming } from "../verify/replay.ts";
import { type Assessment, isFault } from "../verify/verifier.ts";
import { inNewestVersion } from "../routes/editions.ts";

/** A copy for a printer or a phone is never the original, however many links it has. */
const SIDE_COPY = /[/?&=](?:print(?:able|view)?|amp|mobile|embed)(?:$|[/.?&=])/i;

/** A site that spells its links one way may still have this share of pages with the other spelling. */
const ODD_LINKS_SHARE = 0.05;

export class Preferences {
  readonly #crawl: Crawl;
  readonly #prefixes: readonly string[];
  /** By key: the URLs that the origin validly names on another page. */
  readonly #named = new Set<string>();

  /** `prefixes` are decoded paths, the strongest first. `asServed` judges the origin's own canonicals. */
  constructor(crawl: Crawl, prefixes: readonly string[], asServed: readonly Assessment[]) {
    this.#crawl = crawl;
    this.#prefixes = prefixes;
    for (const assessment of asServed)
      if (assessment.trial && !isFault(assessment))
        this.#named.add(crawl.client.scope.key(assessment.canonical));
  }

  /** The prefixes that no page has. */
  unmatched(pages: readonly Page[]): string[] {
    return this.#prefixes.filter((prefix) => !pages.some(({ url }) => hasPrefix(url, prefix)));
  }

  /** How plainly a URL is declared the original: by `--prefer`, by the origin, by the sitemap, or not at all. */
  rankOf(url: string): number {
    const key = this.#crawl.client.scope.key(url);
    const preferred = this.#prefixes.findIndex((prefix) => hasPrefix(url, prefix));
    const byUser = preferred < 0 ? 0 : this.#prefixes.length - preferred;
    return byUser * 4 + Number(this.#named.has(key)) * 2 + Number(this.#crawl.inSitemap.has(key));
  }

  bestOf(pages: readonly Page[]): Page {
    const top = pages.reduce((most, { url }) => Math.max(most, this.rankOf(url)), 0);
    const peers = pages.filter(({ url }) => this.rankOf(url) === top);
    const plain = peers.filter(({ url }) => !SIDE_COPY.test(pathAndQuery(url)));
    return likelyOriginal(this.#crawl, inNewestVersion(plain.length > 0 ? plain : peers)).page;
  }

  /** Says so if a change would take the canonical from a URL that is declared the original. */
  demotionAmong(changes: readonly Naming[]): string | undefined {
    const demoted = changes.find(({ page, canonical }) => this.rankOf(page.url) > this.rankOf(canonical));
    return (
      demoted && `${pathAndQuery(demoted.page.url)} is declared the original, and would name another URL`
    );
  }

  /** Whether the changes would take the canonical from well-linked URLs on more than a few of the site's pages. */
  linksOppose(changes: readonly Naming[], pages: number): boolean {
    const crawl = this.#crawl;
    const gainOf = ({ page, canonical }: Naming): number =>
      Math.sign(crawl.inbound(canonical) - crawl.inbound(page.url));
    const linked = changes.filter(({ page }) => crawl.inbound(page.url) > 0);
    return linked.reduce((sum, change) => sum + gainOf(change), 0) < -pages * ODD_LINKS_SHARE;
  }
}

function hasPrefix(url: string, prefix: string): boolean {
  return decode(pathAndQuery(url)).startsWith(prefix);
}
