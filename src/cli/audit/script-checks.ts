/** What scripts do to a head: seen under `--render`, and suspected without it. */
import { groupBy } from "../../resolve/maps.ts";
import { kindOf } from "../crawl/kind.ts";
import { type Head, namedUrls, type Page } from "../crawl/page.ts";
import { keyOf } from "../crawl/scope.ts";
import { count } from "../io/output.ts";
import { changeOf } from "./changes.ts";
import { type Finding, finding } from "./finding.ts";
import { isSameSet, type Setup } from "./setup.ts";

export const STREAMED_METADATA =
  'Next.js streams its metadata into the body. Set `htmlLimitedBots: /.*/` in next.config.js, and it is sent in the head. Behind the Worker, `sync_rendered = true` with `existing = "normalize"` brings it into the rendered head.';

function urlsIn({ links }: Head): string[] {
  return [...new Set(links.flatMap(({ url }) => url ?? []))];
}

/** A link that a script adds to the body counts too: some search engines read it there. */
function hasOtherCanonicals(sent: Head, rendered: Head): boolean {
  const known = new Set(urlsIn(sent).map(keyOf));
  return (
    !isSameSet(namedUrls(sent), namedUrls(rendered)) || urlsIn(rendered).some((url) => !known.has(keyOf(url)))
  );
}

function adviceFor(page: Page, { config, worker }: Setup): string {
  const next = "`htmlLimitedBots: /.*/` in next.config.js makes Next.js send its metadata in the head.";
  const isSynced = config?.syncRendered && worker === "preview";
  const omitted = /\bsync=([\w-]+)/.exec(page.reason ?? "")?.[1];
  let sync = "Behind the Worker, `sync_rendered = true` keeps the rendered head in step with its link.";
  if (omitted)
    sync = `The Worker left out the script of \`sync_rendered\` (\`${omitted}\`): see docs/rendered-head.md.`;
  else if (isSynced)
    sync =
      "`sync_rendered` lets a late noindex win, and a late canonical too unless `existing` is `replace`.";
  return `A script of the origin's does that. Have the origin send what the script writes. ${page.hydrates === "Next.js" ? `${next} ` : ""}${sync}`;
}

export function checkScripts(page: Page, setup: Setup): Finding[] {
  const { sent } = page;
  if (!sent || (sent.noindex && page.noindex)) return [];
  const isNoindexChanged = sent.noindex !== page.noindex;
  if (!isNoindexChanged && !hasOtherCanonicals(sent, page)) return [];
  const [before, after] = isNoindexChanged
    ? [sent, page].map(({ noindex }) => (noindex ? "noindex" : "indexable"))
    : [namedUrls(sent), urlsIn(page)].map((urls) => urls.slice(0, 5).join(" and ") || "none");
  const fault = {
    fact: `${isNoindexChanged ? "The page" : "The canonical"} is ${before} as sent, and ${after} once scripts have run.`,
    detail: `sent: ${before}; rendered: ${after}`,
  };
  return [finding("changed-by-script", page, fault, { advice: adviceFor(page, setup) })];
}

/** One finding for each kind of URL among `pages`, on its first. */
function oncePerKind(pages: readonly Page[], describe: (page: Page) => string, advice: string): Finding[] {
  return [...groupBy(pages, ({ url }) => kindOf(url))].flatMap(([kind, [page, ...others]]) => {
    if (!page) return [];
    const more =
      others.length > 0 ? ` The same holds for ${count(others.length, "more page")} like ${kind}.` : "";
    const detail = others.length > 0 ? `and ${count(others.length, "more page")} of its kind` : "";
    return finding("needs-rendering", page, { fact: describe(page) + more, detail }, { advice });
  });
}

export function checkUnrendered(pages: readonly Page[], { config }: Setup): Finding[] {
  const unrendered = pages.filter(
    (page) => page.isHtml && !page.sent && !page.partlyRendered && !page.noindex && !page.redirect,
  );
  const shells = oncePerKind(
    unrendered.filter(({ shell }) => shell),
    () =>
      "The page is a shell that scripts fill, so its content, its links and its final head were not seen.",
    "Scripts fill these pages. Run again with `--render` to see them as search engines do.",
  );
  const undone = (page: Page): boolean =>
    page.hydrates !== undefined &&
    !page.shell &&
    !config?.syncRendered &&
    (changeOf(page)?.kind ?? "unchanged") !== "unchanged";
  const hydrated = oncePerKind(
    unrendered.filter(undone),
    ({ hydrates }) => `The Worker changes the canonical of a page that ${hydrates} hydrates.`,
    "A framework that hydrates may write its own link beside the Worker's, and the two then conflict. Set `sync_rendered = true`, or see what happens with `--render`.",
  );
  return [...shells, ...hydrated];
}
