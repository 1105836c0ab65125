/** URLs as a report shows them: short and readable. */
import type { Report } from "../audit/report.ts";
import type { Finding } from "../checks/finding.ts";
import type { SortedChange } from "./preview.ts";

type Hosts = Pick<Report, "url" | "site">;

/** The escapes of one character in UTF-8: a first byte, and the bytes that continue it. */
const ESCAPED_CHARACTER = /%[c-f][\da-f](?:%[89ab][\da-f])+/gi;
const VISIBLE = /^[^\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\ufffd]$/u;

/** Shows `caf%C3%A9` as `café`. Escaped ASCII stays, because `%2F` and `/` can name different pages. */
export function readable(text: string): string {
  return text.replace(ESCAPED_CHARACTER, (escapes) => {
    const character = Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
    return VISIBLE.test(character) ? character : escapes;
  });
}

/** `text` with the URLs of the crawled host and of the public site cut down to their paths. */
export function shorten(text: string, { url, site }: Hosts): string {
  const crawled = url.slice(0, url.indexOf("/", "https://".length));
  // Only where a URL starts, because a query may hold another URL.
  return text.replace(/(?<=^|\s)https?:\/\/[^/\s]+(?=\/)/g, (origin) =>
    origin === site || origin === crawled ? "" : origin,
  );
}

export function display(text: string, hosts: Hosts): string {
  return readable(shorten(text, hosts));
}

/** For `wrong-site` the host is the fault, so it stays. */
export function displayDetail({ code, detail }: Finding, hosts: Hosts): string {
  return code === "wrong-site" ? readable(detail) : display(detail, hosts);
}

/** Both sides of a change. They keep their host or their escapes only where those may be all that changes. */
export function displayChange(
  { kind, effect, from, to }: SortedChange,
  hosts: Hosts,
): { from: string; to: string } {
  const show = (target: string | null): string => {
    if (target === null) return "none";
    if (kind === "respelled") return target;
    return effect === "same-page" ? readable(target) : display(target, hosts);
  };
  return { from: show(from), to: kind === "redirected" ? `a redirect to ${show(to)}` : show(to) };
}
