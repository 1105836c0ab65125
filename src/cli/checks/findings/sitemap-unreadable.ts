import type { Snapshot } from "../../snapshot/snapshot.ts";
import { isPrivateAddress } from "../../url/private-address.ts";
import type { Check } from "../check.ts";

function adviceFor(why: string): string {
  const other = /only other hosts, such as (\S+)/.exec(why)?.[1];
  if (other === undefined) return "Repair it, or take it out of the robots.txt or the index that names it.";
  const hint = isPrivateAddress(new URL(other).hostname)
    ? ""
    : " If you are crawling a copy of a public site, name that site with `--site`.";
  return `A sitemap may list only its own site's URLs. Correct the host in it.${hint}`;
}

export const sitemapUnreadable = {
  code: "sitemap-unreadable",
  severity: "warning",
  summary: "A sitemap cannot be read",
  harm: "Search engines miss the pages that only this sitemap lists, and so did this audit.",
  run: ({ sitemaps }: Snapshot) =>
    sitemaps.problems.map(({ url, why, namedBy }) => ({
      url,
      fact: `${namedBy} names this sitemap, but ${why}.`,
      detail: why,
      fix: { advice: adviceFor(why) },
    })),
} as const satisfies Check;
