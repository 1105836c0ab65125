/** Which of a page's URLs the user and the site want to be its canonical. */
import { decode } from "../../../resolve/escapes.ts";
import { isSideView, likelyOriginal } from "../../analyse/original.ts";
import type { Page } from "../../page/page.ts";
import { isInSitemap, linksTo, pageAt } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { pathAndQuery } from "../../url/key.ts";
import type { Naming } from "../verify/replay.ts";
import { type Assessment, isFault } from "../verify/verifier.ts";

/** A site that spells its links one way may still have this share of pages with the other spelling. */
const ODD_LINKS_SHARE = 0.05;

function hasPrefix(url: string, prefix: string): boolean {
  return decode(pathAndQuery(url)).startsWith(prefix);
}

export class Preferences {
  readonly #snapshot: Snapshot;
  readonly #prefixes: readonly string[];
  /** By key: the URLs that the origin names as the valid canonical of another page. */
  readonly #named = new Set<string>();

  /** `prefixes` are decoded paths, the strongest first. `asServed` assesses the origin's own canonicals. */
  constructor(snapshot: Snapshot, prefixes: readonly string[], asServed: readonly Assessment[]) {
    this.#snapshot = snapshot;
    this.#prefixes = prefixes;
    for (const assessment of asServed)
      if (assessment.trial && !isFault(assessment)) this.#named.add(snapshot.scope.key(assessment.canonical));
  }

  /** The prefixes that no page has. */
  unmatched(pages: readonly Page[]): string[] {
    return this.#prefixes.filter((prefix) => !pages.some(({ url }) => hasPrefix(url, prefix)));
  }

  /** How strongly a URL is declared the original: by `--prefer`, by the origin, by the sitemap, or not at all. */
  rankOf(url: string): number {
    const snapshot = this.#snapshot;
    const preferred = this.#prefixes.findIndex((prefix) => hasPrefix(url, prefix));
    const byUser = preferred < 0 ? 0 : this.#prefixes.length - preferred;
    const bySite = Number(this.#named.has(snapshot.scope.key(url))) * 2 + Number(isInSitemap(snapshot, url));
    const page = pageAt(snapshot, url);
    return byUser * 5 + (page && isSideView(page) ? -1 : bySite);
  }

  bestOf(pages: readonly Page[]): Page {
    return likelyOriginal(this.#snapshot, pages, this.#prefixes).page;
  }

  /** Says so if a change would take the canonical from a URL that is declared the original. */
  demotionAmong(changes: readonly Naming[]): string | undefined {
    const demoted = changes.find(({ page, canonical }) => this.rankOf(page.url) > this.rankOf(canonical));
    return (
      demoted && `${pathAndQuery(demoted.page.url)} is declared the original, and would name another URL`
    );
  }

  /** Whether the changes would make more than a few of the site's pages name a URL that has fewer links. */
  linksOppose(changes: readonly Naming[], pages: number): boolean {
    const inbound = (url: string): number => linksTo(this.#snapshot, url).count;
    const linked = changes.filter(({ page }) => inbound(page.url) > 0);
    const gain = linked.reduce(
      (sum, { page, canonical }) => sum + Math.sign(inbound(canonical) - inbound(page.url)),
      0,
    );
    return gain < -pages * ODD_LINKS_SHARE;
  }
}
