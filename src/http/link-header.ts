/** The canonical in a `Link` header (RFC 8288). */

/** One entry. A comma inside `<…>` or quotes does not end it; an unclosed one runs to the end. */
const ENTRY = /(?:<[^>]*>?|"(?:[^"\\]|\\.)*"?|[^,<"])+/gs;
const PARAMETER = /;\s*([^\s=;"]+)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*)))?/gs;

export interface LinkHeader {
  /** The canonical targets, as written. */
  canonicals: string[];
  /** The header without them. */
  others: string[];
}

export function parseLinkHeader(header: string | null): LinkHeader {
  const parsed: LinkHeader = { canonicals: [], others: [] };
  for (const entry of (header?.match(ENTRY) ?? []).map((text) => text.trim()).filter(Boolean)) {
    const close = entry.startsWith("<") ? entry.indexOf(">") : -1;
    const parameters = close < 0 ? [] : [...entry.slice(close).matchAll(PARAMETER)];
    const named = (name: string): RegExpExecArray | undefined =>
      parameters.find((found) => found[1]?.toLowerCase() === name);
    const rel = named("rel");
    const relations = (rel?.[2] ?? rel?.[3] ?? "").split(/[\s']+/).filter(Boolean);
    const remaining = relations.filter((relation) => relation.toLowerCase() !== "canonical");
    // With an `anchor`, the entry is about another resource.
    if (!rel || remaining.length === relations.length || named("anchor")) {
      parsed.others.push(entry);
      continue;
    }
    parsed.canonicals.push(entry.slice(1, close));
    if (remaining.length === 0) continue;
    const at = close + rel.index;
    parsed.others.push(
      `${entry.slice(0, at)}; rel="${remaining.join(" ")}"${entry.slice(at + rel[0].length)}`,
    );
  }
  return parsed;
}

/** Takes the origin's canonical out of the header, and puts `url` in if there is one. */
export function setLinkCanonical(headers: Headers, url: string | undefined): void {
  const { canonicals, others } = parseLinkHeader(headers.get("link"));
  if (url === undefined && canonicals.length === 0) return;
  // Ours goes first, where no unclosed quote of the origin's can swallow it.
  if (url !== undefined)
    others.unshift(`<${url.toWellFormed().replace(/[^!#-;=?-~]/gu, encodeURIComponent)}>; rel="canonical"`);
  if (others.length > 0) headers.set("link", others.join(", "));
  else headers.delete("link");
}
