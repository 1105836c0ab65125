/** The hreflang alternates in a `Link` header (RFC 8288), which Google reads as it does those in the head. */
import { webUrl } from "../../head/web-url.ts";
import { parseLinkHeader } from "../../http/link-header.ts";
import type { Head } from "./page.ts";

const ENTRY = /^<([^>]*)>(.*)/s;
const IS_ALTERNATE = /;\s*rel\s*=\s*(?:"[^"]*)?\balternate\b/i;
const LANGUAGE = /;\s*hreflang\s*=\s*"?([\w-]+)/gi;

export function alternatesInHeader(header: string | null, address: string): Head["alternates"] {
  return parseLinkHeader(header).others.flatMap((entry) => {
    const [, href = "", parameters = ""] = ENTRY.exec(entry) ?? [];
    const url = IS_ALTERNATE.test(parameters) ? webUrl(href, address)?.href : undefined;
    return url ? [...parameters.matchAll(LANGUAGE)].map(([, language = ""]) => ({ language, url })) : [];
  });
}
