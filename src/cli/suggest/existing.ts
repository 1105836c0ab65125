/** Judges the origin's own canonicals, and lists the duplicates that the proposed settings leave. */

import { createResolver } from "../../resolver.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Code } from "../audit/finding.ts";
import { checkSite } from "../audit/site-checks.ts";
import type { Comparison } from "../content/compare.ts";
import type { Crawl } from "../crawl/crawl.ts";
import type { ContentPage } from "../crawl/page.ts";
import { count } from "../io/output.ts";
import { type Evidence, evidenceOf } from "./lab.ts";

/** With these, a canonical names a wrong page. The Worker mends the other faults under `normalize` too. */
const UNSOUND: readonly Code[] = [
  "different-content",
  "target-error",
  "target-noindex",
  "target-redirects",
  "chain",
  "conflicting",
];
const MAX_LISTED = 10;

export function judgeExisting(crawl: Crawl, comparison: Comparison<ContentPage>): Evidence {
  const judged = (verdict: Evidence["verdict"], reason: string): Evidence =>
    evidenceOf("existing", "normalize", verdict, reason, []);
  const named = [...crawl.pages.values()].flatMap(
    ({ isHtml, noindex, canonical }) => (isHtml && !noindex && canonical) || [],
  );
  const faults = checkSite(crawl, comparison).filter(({ code }) => UNSOUND.includes(code));
  const [fault] = faults;
  if (fault) {
    return judged(
      "kept",
      `not set: the origin's canonicals have ${count(faults.length, "fault")}, such as ${fault.code} on ${fault.url}. They are replaced.`,
    );
  }
  if (named.length === 0) return judged("kept", "not set: the origin writes no canonicals.");
  const checked = named.filter((canonical) => crawl.pageAt(canonical)).length;
  if (checked <= named.length / 2) {
    return judged(
      "thin",
      `not set, as the evidence is too thin: ${checked} of the origin's ${count(named.length, "canonical")} could be checked. If they name the public site, give it with --site.`,
    );
  }
  return judged(
    "proposed",
    `set: ${checked} of the origin's own canonicals were checked, and all are sound.`,
  );
}

export function findLeftovers(comparison: Comparison<ContentPage>, settings: Settings): Evidence[] {
  const resolve = createResolver(settings);
  const leftovers = comparison.duplicates().flatMap((copies) => {
    const canonicals = copies
      .filter(({ noindex }) => !noindex)
      .map(
        ({ url, canonical }) =>
          resolve(settings.existing === "normalize" ? (canonical ?? url) : url).canonical,
      );
    const [first, second] = new Set(canonicals);
    const reason = `says the same as ${first}, and no setting above joins them. Add a route with canonical, or exclude what parts them.`;
    return second ? evidenceOf("duplicate", second, "thin", reason, []) : [];
  });
  return leftovers.slice(0, MAX_LISTED);
}
