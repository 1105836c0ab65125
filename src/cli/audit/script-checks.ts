/** What scripts do to a head: seen under `--render`, and suspected without it. */
import { groupBy } from "../../resolve/maps.ts";
import { changeOf, namedByOrigin } from "../analyse/changes.ts";
import { type Finding, finding } from "../checks/finding.ts";
import { count } from "../io/output.ts";
import { type Head, namedUrls, type Page } from "../page/page.ts";
import { keyOf } from "../url/key.ts";
import { templateOf } from "../url/template.ts";
import { isSameSet, type Setup } from "./setup.ts";

export const STREAMED_METADATA =
  'Next.js streams its metadata into the body. Set `htmlLimitedBots: /.*/` in next.config.js, and it is sent in the head. Behind the Worker, `sync_rendered = true` with `existing = "normalize"` brings it into the rendered head, which `--render` shows.';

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

/** Why the Worker left the script of `sync_rendered` out of the page, as advice. */
function whyNoScript({ reason }: Page): string | undefined {
  const omitted = /\bsync=([\w-]+)/.exec(reason ?? "")?.[1];
  return (
    omitted &&
    `The Worker left out the script of \`sync_rendered\` (\`${omitted}\`): see docs/rendered-head.md.`
  );
}

function adviceFor(page: Page, sent: Head, { config, worker }: Setup): string {
  const hasScript = config?.syncRendered && worker !== "none" && whyNoScript(page) === undefined;
  if (hasScript && !page.noindex && sent.links.length > 0 && page.links.length === 0)
    return "`sync_rendered` takes the link from a page that changes its own URL as it loads, and gives way to a script that keeps removing it. Have the page keep its URL or write its own link, or turn the setting off.";
  const isSynced = config?.syncRendered && worker === "preview";
  const sync =
    whyNoScript(page) ??
    (isSynced
      ? "`sync_rendered` lets a late noindex win, and a late canonical too unless `existing` is `replace`."
      : "Behind the Worker, `sync_rendered = true` keeps the rendered head in step with its link.");
  const origins = namedByOrigin(page);
  if (origins && !urlsIn(sent).includes(origins) && urlsIn(page).includes(origins))
    return `The Worker replaces the origin's canonical, and a script writes it back. ${sync}`;
  const next =
    page.hydrates === "Next.js"
      ? "`htmlLimitedBots: /.*/` in next.config.js makes Next.js send its metadata in the head. "
      : "";
  return `A script of the origin's does that. Have the origin send what the script writes. ${next}${sync}`;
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
  return [finding("changed-by-script", page, fault, { advice: adviceFor(page, sent, setup) })];
}

/** One finding for each kind of URL among `pages`, on its first. */
function oncePerKind(
  pages: readonly Page[],
  describe: (page: Page) => [fact: string, advice: string],
): Finding[] {
  return [...groupBy(pages, ({ url }) => templateOf(url))].flatMap(([kind, [page, ...others]]) => {
    if (!page) return [];
    const more =
      others.length > 0 ? ` The same holds for ${count(others.length, "more page")} like ${kind}.` : "";
    const detail = others.length > 0 ? `and ${count(others.length, "more page")} of its kind` : "";
    const [fact, advice] = describe(page);
    return finding("needs-rendering", page, { fact: fact + more, detail }, { advice });
  });
}

export function checkUnrendered(pages: readonly Page[], { config }: Setup): Finding[] {
  const unrendered = pages.filter(
    (page) => page.isHtml && !page.sent && !page.partlyRendered && !page.noindex && !page.redirect,
  );
  const shells = oncePerKind(
    unrendered.filter(({ shell }) => shell),
    () => [
      "The page is a shell that scripts fill, so its content, its links and its final head were not seen.",
      "Run again with `--render`, to see these shells filled as search engines do.",
    ],
  );
  const mayBeUndone = (page: Page): boolean =>
    page.hydrates !== undefined &&
    !page.shell &&
    (!config?.syncRendered || whyNoScript(page) !== undefined) &&
    (changeOf(page)?.kind ?? "unchanged") !== "unchanged";
  const hydrated = oncePerKind(unrendered.filter(mayBeUndone), (page) => [
    `The Worker changes the canonical of a page that ${page.hydrates} hydrates.`,
    `A framework that hydrates may write its own link beside the Worker's, and the two then conflict. ${whyNoScript(page) ?? "Set `sync_rendered = true`."} \`--render\` shows what happens.`,
  ]);
  return [...shells, ...hydrated];
}
