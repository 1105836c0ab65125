import { namedByOrigin } from "../../analyse/changes.ts";
import { type Head, namedUrls, type Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { areSameUrls, keyOf } from "../../url/key.ts";
import { type Check, listUrls, type PageProblem } from "../check.ts";
import { whyNoScript } from "../fixes/scripts.ts";
import { IN_SETTINGS, NEXT_METADATA } from "../fixes/wording.ts";

function urlsIn({ links }: Head): string[] {
  return [...new Set(links.flatMap(({ url }) => url ?? []))];
}

/** A link that a script adds to the body counts too: some search engines read it there. */
function hasOtherCanonicals(sent: Head, rendered: Head): boolean {
  const known = new Set(urlsIn(sent).map(keyOf));
  return (
    !areSameUrls(namedUrls(sent), namedUrls(rendered)) ||
    urlsIn(rendered).some((url) => !known.has(keyOf(url)))
  );
}

function adviceFor({ config, worker }: Snapshot, page: Page, sent: Head): string {
  const isSynced = config?.syncRendered && worker !== "none";
  if (isSynced && !whyNoScript(page) && !page.noindex && sent.links.length > 0 && page.links.length === 0)
    return "`sync_rendered` switches its link off if the page, as it loads, moves to another path, calls `pushState`, or changes a parameter that the canonical holds. It also stops if a script keeps removing the link. Make the page keep its URL, or write a link of its own.";
  const sync =
    whyNoScript(page) ??
    (isSynced
      ? "`sync_rendered` lets a noindex from a script win, and a canonical too unless `existing` is `replace`."
      : `To let the Worker correct the rendered head, set \`sync_rendered = true\` ${IN_SETTINGS}.`);
  const origins = namedByOrigin(page);
  if (origins && !urlsIn(sent).includes(origins) && urlsIn(page).includes(origins))
    return `The Worker replaces the origin's canonical, and a script writes it back. ${sync}`;
  const next = page.hydrates === "Next.js" ? `${NEXT_METADATA} ` : "";
  return `A script of the page does that. Have the origin send what the script writes. ${next}${sync}`;
}

/** A noindex page counts too, unless it is so both as sent and as rendered. */
function problemsOf(snapshot: Snapshot, page: Page): PageProblem[] {
  const { url, sent } = page;
  if (!sent || page.redirect || (sent.noindex && page.noindex)) return [];
  const isNoindexChanged = sent.noindex !== page.noindex;
  if (!isNoindexChanged && !hasOtherCanonicals(sent, page)) return [];
  const [before, after] = isNoindexChanged
    ? [sent, page].map(({ noindex }) => (noindex ? "noindex" : "indexable"))
    : [namedUrls(sent), urlsIn(page)].map((urls) => listUrls(urls) || "none");
  return [
    {
      url,
      fact: `${isNoindexChanged ? "The page" : "The canonical"} is ${before} as sent, and ${after} once scripts have run.`,
      detail: `sent: ${before}; rendered: ${after}`,
      fix: { advice: adviceFor(snapshot, page, sent) },
    },
  ];
}

export const changedByScript = {
  code: "changed-by-script",
  severity: "error",
  summary: "Scripts change the canonical or noindex",
  harm: "Search engines read a page as it was sent and again as it was rendered, and may act on either.",
  run: (snapshot: Snapshot) => [...snapshot.pages.values()].flatMap((page) => problemsOf(snapshot, page)),
  retested: ({ rendered }, urls) => (rendered ? urls : []),
} as const satisfies Check;
