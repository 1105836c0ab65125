/** Reads the links and meta tags of a parsed page. */
import { webUrl } from "../../head/web-url.ts";
import { parseRefresh } from "../../http/refresh.ts";
import { logsOut } from "../url/unsafe.ts";
import { parseTree } from "./document.ts";
import { attributeOf, type Element, elementsIn, textBelow } from "./elements.ts";
import type { PageWithLinks } from "./page.ts";

const DISQUALIFIERS = ["hreflang", "lang", "media", "type"];
/**
 * Links to these are not followed. A canonical that names one is still checked.
 * `/wiki/File:Cup.png` is a page, and so may `/tags/node.js` be.
 */
const NOT_A_PAGE =
  /\/[^/:]*\.(?:jpe?g|png|gif|webp|avif|svg|ico|css|woff2?|mp[34]|webm|mov|zip|gz|tgz|dmg|exe)$/i;

/** Where a refresh leads, if it has no delay. */
export function refreshTarget(value: string, base: string): string | undefined {
  const refresh = parseRefresh(value);
  return refresh?.delay === 0 ? webUrl(refresh.url ?? "", base)?.href : undefined;
}

function lowered(element: Element, name: string): string | undefined {
  return attributeOf(element, name)?.trim().toLowerCase();
}

function relationsOf(element: Element): string[] {
  return lowered(element, "rel")?.split(/\s+/) ?? [];
}

export class MarkupReader {
  /** Where the page refreshes to at once. With scripting on, a `<noscript>` holds no elements. */
  refresh: string | undefined;
  readonly #read: PageWithLinks;
  readonly #base: string;
  readonly #pageUrls = new Map<string, string | undefined>();

  constructor(read: PageWithLinks, elements: readonly Element[], address: string) {
    this.#read = read;
    const base = elements.find((element) => element.tagName === "base" && attributeOf(element, "href"));
    this.#base = (base && webUrl(attributeOf(base, "href") ?? "", address)?.href) ?? address;
  }

  read(element: Element, place: "head" | "body"): void {
    const { tagName } = element;
    const { page } = this.#read;
    if (tagName === "a" || tagName === "area") this.#follow(element);
    else if (tagName === "frame") this.#follow(element, attributeOf(element, "src"));
    else if (tagName === "noscript") this.#noscript(element);
    else if (tagName === "link") this.#link(element, place);
    else if (tagName === "meta") this.#meta(element);
    else if (tagName === "input" && lowered(element, "type") === "password") page.offers ??= "login";
    else if (tagName === "form" && logsOut(attributeOf(element, "action") ?? "")) page.offers = "logout";
  }

  /** A list that scrolls without end often has its links to further pages here alone. */
  #noscript(element: Element): void {
    const text = textBelow(element);
    if (!/<a\s/i.test(text)) return;
    for (const inner of elementsIn(parseTree(text).body)) if (inner.tagName === "a") this.#follow(inner);
  }

  #follow(element: Element, href = attributeOf(element, "href") ?? ""): void {
    const url = this.#pageUrlOf(href);
    if (!url) return;
    if (logsOut(href)) this.#read.page.offers = "logout";
    this.#read[relationsOf(element).includes("nofollow") ? "nofollow" : "found"].push(url);
  }

  /** Parsing a URL is slow, and many links of a page differ only in their fragment. */
  #pageUrlOf(href: string): string | undefined {
    const reference = href.slice(0, href.indexOf("#") + 1) || href;
    if (!this.#pageUrls.has(reference)) {
      const url = webUrl(reference, this.#base);
      this.#pageUrls.set(reference, url && !NOT_A_PAGE.test(url.pathname) ? url.href : undefined);
    }
    return this.#pageUrls.get(reference);
  }

  #link(element: Element, place: "head" | "body"): void {
    const { page } = this.#read;
    const relations = relationsOf(element);
    const href = attributeOf(element, "href") ?? "";
    if (relations.includes("canonical")) {
      const disqualifiers = DISQUALIFIERS.filter((name) => attributeOf(element, name) !== undefined);
      page.links.push({ place, href, url: webUrl(href, this.#base)?.href, disqualifiers });
    } else if (relations.includes("next") || relations.includes("amphtml")) {
      this.#follow(element);
    } else if (relations.includes("alternate") && place === "head") {
      const language = attributeOf(element, "hreflang");
      const url = webUrl(href, this.#base)?.href;
      if (language !== undefined && url) page.alternates.push({ language, url });
    }
  }

  #meta(element: Element): void {
    const { page } = this.#read;
    const name = lowered(element, "name");
    const content = attributeOf(element, "content") ?? "";
    // Google heeds a robots tag in the body too.
    if (name === "robots" || name === "googlebot") page.robots.push(content);
    if (name === "og:url" || lowered(element, "property") === "og:url")
      page.ogUrls.push(webUrl(content, this.#base)?.href ?? content);
    if (lowered(element, "http-equiv") !== "refresh") return;
    this.refresh ??= refreshTarget(content, this.#base);
    // With a delay it is no redirect, but it may be the only way on.
    if (this.refresh === undefined) this.#follow(element, parseRefresh(content)?.url);
  }
}
