import { groupBy } from "../../../resolve/maps.ts";
import { authorOf } from "../../analyse/author.ts";
import { namedUrls, type Page } from "../../page/page.ts";
import { pointsAway } from "../../snapshot/lookup.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { templateWithoutUtm, utmNamesIn } from "../../url/utm.ts";
import { type Check, type Fix, indexablePages, type PageProblem } from "../check.ts";
import { prerequisiteOf } from "../fixes/obstacles.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";

function fixFor(snapshot: Snapshot, page: Page): Fix {
  const { config } = snapshot;
  const author = authorOf(snapshot, page);
  const isNormalizedInVain = author === "kept" && config?.existing === "normalize" && !config.site.tracking;
  if (author === "settings" || isNormalizedInVain)
    return {
      advice: `This canonical is the Worker's. Remove \`tracking = false\` and any \`utm_\` name in \`include\` ${IN_SETTINGS}, or add "utm_*" to \`exclude\`.`,
    };
  const whose = author === "unknown" ? "is most likely" : "is";
  const advice = `This canonical ${whose} the origin's, built from the request's URL. Leave tracking parameters out in its template`;
  if (author === "script" || author === "untouched" || author === "set") return { advice: `${advice}.` };
  const prerequisite = prerequisiteOf(snapshot, page);
  return {
    advice: `${advice}, or let the Worker remove them, with ${prerequisite ? `\`${prerequisite}\` and ` : ""}this ${IN_SETTINGS}:`,
    setting: 'existing = "normalize"',
  };
}

/** `withTracker` is the page as it answers at a URL that may have a tracking parameter. */
function problemsOf(snapshot: Snapshot, { url }: Page, withTracker: Page): PageProblem[] {
  const sent = utmNamesIn(withTracker.url);
  if (sent.length === 0 || withTracker.noindex || withTracker.redirect) return [];
  const canonical = namedUrls(withTracker).find((named) =>
    utmNamesIn(named).some((name) => sent.includes(name)),
  );
  if (!canonical) return [];
  const fact = `Fetched with ${sent.join(" and ")}, the page names ${canonical}.`;
  return [{ url, fact, detail: `names ${canonical}`, fix: fixFor(snapshot, withTracker) }];
}

export const trackingKept = {
  code: "tracking-kept",
  severity: "warning",
  summary: "The canonical keeps a tracking parameter",
  harm: "Every campaign link makes one more duplicate of the page. One page stands for each URL pattern.",
  run: (snapshot: Snapshot) => {
    const originals = indexablePages(snapshot).filter((page) => !pointsAway(page, snapshot.scope));
    const byTemplate = groupBy(originals, ({ url }) => templateWithoutUtm(url));
    // The site's own links may show it too, on a page that no plain link leads to.
    const linked = indexablePages(snapshot).map((page) => ({ page, withTracker: page }));
    const problems = [...snapshot.probes.tracked, ...linked].flatMap(({ page, withTracker }) =>
      problemsOf(snapshot, page, withTracker),
    );
    return [...groupBy(problems, ({ url }) => templateWithoutUtm(url))].flatMap(([template, [first]]) => {
      if (!first) return [];
      const urls = byTemplate.get(template)?.map(({ url }) => url) ?? [];
      return { ...first, standsFor: urls.filter((url) => url !== first.url) };
    });
  },
  retested: ({ probes }, urls) => {
    const answered = probes.tracked.filter(({ withTracker }) => withTracker.isHtml || withTracker.redirect);
    const templates = new Set(answered.map(({ page }) => templateWithoutUtm(page.url)));
    return urls.filter((url) => utmNamesIn(url).length > 0 || templates.has(templateWithoutUtm(url)));
  },
} as const satisfies Check;
