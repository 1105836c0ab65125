/** Reads an answer into a `Page`. */
import { createHash } from "node:crypto";
import type { Signals } from "../../choose/signals.ts";
import { encodingOf } from "../../head/encoding.ts";
import { HeadScanner } from "../../head/scanner.ts";
import { webUrl } from "../../head/web-url.ts";
import { forbidsChanges, isShownHtml, mediaOf, XHTML } from "../../http/media.ts";
import { saysNoindex } from "../../http/robots.ts";
import { readSignals } from "../../serve/signals.ts";
import type { Fetched } from "../fetch/http.ts";
import { explanationOf, originalOf, redirectOf, singleHeader } from "../fetch/response.ts";
import { keyOf } from "../url/key.ts";
import { parseTree, type Tree, textOf } from "./document.ts";
import { attributeOf, elementsIn, textBelow } from "./elements.ts";
import { fillingOf } from "./filling.ts";
import { fingerprintOf, wholeFingerprintOf } from "./fingerprint.ts";
import { alternatesInHeader } from "./header-alternates.ts";
import { hydratorOf } from "./hydration.ts";
import { MarkupReader, refreshTarget } from "./markup.ts";
import { emptyPage, namedUrls, type PageWithLinks, withoutLinks } from "./page.ts";

/** How much of a page is fingerprinted. */
export type Extent = "nothing" | "main" | "whole";

/** More than search results show of a title. */
const MAX_TITLE_LENGTH = 120;

/** The Worker's own reading, so that its choice can be replayed. */
function signalsOf({ headers, body }: Fetched): Signals {
  const media = mediaOf(headers);
  const scanner = new HeadScanner(media.type === XHTML);
  scanner.scan(body);
  scanner.finish(body);
  return readSignals(headers, scanner.tags, encodingOf(body, media.charset, scanner.tags));
}

/** `nofollow` applies to crawlers by the same rules as `noindex`. `none` means both. */
function saysNofollow(rules: string): boolean {
  return saysNoindex(rules.replace(/noindex/gi, "index").replace(/nofollow/gi, "noindex"));
}

function refreshTo(target: string | undefined, address: string, { page }: PageWithLinks): void {
  if (target === undefined || keyOf(target) === keyOf(address)) return;
  page.redirect = target;
  page.refreshes = true;
}

function readHtml(
  { html, head, body }: Tree,
  { cut, cutShort }: Fetched,
  address: string,
  extent: Extent,
  read: PageWithLinks,
): void {
  const { page } = read;
  const [inHead, inBody] = [elementsIn(head), elementsIn(body)];
  const elements = [...inHead, ...inBody];
  const markup = new MarkupReader(read, elements, address);
  for (const element of inHead) markup.read(element, "head");
  for (const element of inBody) markup.read(element, "body");
  if (!page.refreshes) refreshTo(markup.refresh, address, read);

  // Output before the doctype puts the title in the body. An SVG's title is another thing.
  const title = elements.find((one) => one.tagName === "title" && !one.namespaceURI?.endsWith("svg"));
  page.isHtml = true;
  page.title = title && textBelow(title).replace(/\s+/g, " ").trim().slice(0, MAX_TITLE_LENGTH);
  page.lang = (attributeOf(html, "lang") ?? attributeOf(html, "xml:lang"))?.trim() || undefined;
  page.isAmp = ["amp", "⚡", "⚡\ufe0f"].some((name) => attributeOf(html, name) !== undefined);
  if (page.refreshes) return;
  if (cut || cutShort) {
    const cause = cut ? "it is over --max-size" : "its compressed body was cut short";
    page.unread = `${cause}, so only its start was read`;
    return;
  }
  page.hydrates = hydratorOf([html, body, ...elements]);
  if (!page.isAmp) Object.assign(page, fillingOf(body, elements, address));
  if (extent !== "nothing") page.content = fingerprintOf(title, body, inBody);
  if (extent === "whole") page.whole = wholeFingerprintOf(body);
}

/**
 * Relative URLs are resolved against `address`, which under `--preview` is the public URL.
 * A `tree` from a browser is read in place of the body.
 */
export function readPage(
  url: string,
  fetched: Fetched,
  address = url,
  extent: Extent = "main",
  tree?: Tree,
): PageWithLinks {
  const { status, headers } = fetched;
  const page = emptyPage(url, status);
  const read = withoutLinks(page);
  page.redirect = redirectOf(fetched, address);
  page.explanation = explanationOf(fetched);
  page.original = originalOf(headers);
  page.reason = headers.get("canonical-reason") ?? undefined;
  if (/\bchallenge\b/i.test(headers.get("cf-mitigated") ?? "")) page.challenge = true;
  if (forbidsChanges(headers)) page.noTransform = true;
  if (status !== 200) return read;
  if (fetched.body.length > 0) page.bodyHash = createHash("sha1").update(fetched.body).digest("base64");
  page.mediaType = mediaOf(headers).type;
  page.edited = headers.get("etag")?.startsWith('W/"ec.') ?? false;
  page.signals = signalsOf(fetched);
  for (const href of page.signals.headerCanonicals)
    page.links.push({ place: "header", href, url: webUrl(href, address)?.href, disqualifiers: [] });
  page.alternates = alternatesInHeader(headers.get("link"), address);
  page.robots = [headers.get("x-robots-tag") ?? []].flat();
  refreshTo(refreshTarget(singleHeader(headers, "refresh"), address), address, read);
  try {
    if (isShownHtml(headers)) readHtml(tree ?? parseTree(textOf(fetched)), fetched, address, extent, read);
  } catch (error) {
    page.unread = (error as Error).message;
  }
  page.noindex = page.robots.some(saysNoindex);
  page.nofollow = page.robots.some(saysNofollow);
  const named = namedUrls(page);
  page.canonical = named.length === 1 ? named[0] : undefined;
  return read;
}
