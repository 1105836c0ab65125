/** What an edited head should contain besides its canonical: `og:url`, hreflang, and the script of `sync_rendered`. */
import { alternateUrls } from "../choose/hreflang.ts";
import { decodeHref, decodeValue } from "../head/encoding.ts";
import { UNKNOWN } from "../head/entities.ts";
import type { Head } from "../head/head.ts";
import type { TagKind } from "../head/tags.ts";
import { XHTML } from "../http/media.ts";
import type { Wanted } from "../rewrite/edit-head.ts";
import { type SyncOmission, syncScript } from "../sync/element.ts";
import type { Naming } from "./decide.ts";
import type { Reading } from "./read.ts";
import type { Visit } from "./visit.ts";

/** A longer value is no real URL, and would only make the script's element large. */
const MAX_ORIGIN_URL_LENGTH = 4096;

/** What the origin wrote in the tags that stand before the script, for the script to hand back. */
function originUrls({ tags, places }: Head, kind: TagKind, encoding: string | undefined): (string | null)[] {
  return tags
    .filter((tag) => tag.kind === kind && !tag.inert && tag.end <= (places?.script ?? 0))
    .map((tag) => {
      if (tag.disqualified || tag.value.length > MAX_ORIGIN_URL_LENGTH) return null;
      const url = decodeValue(tag.value, encoding);
      return url.includes(UNKNOWN) ? null : url;
    });
}

function scriptFor(
  { config }: Visit,
  { response: { headers }, media, signals, encoding }: Reading,
  head: Head,
  { canonical, reason, yieldsToOrigin = false }: Naming,
): ReturnType<typeof syncScript> {
  return syncScript({
    headerPolicies: headers.get("content-security-policy"),
    reportOnlyPolicies: headers.get("content-security-policy-report-only"),
    metaPolicies: head.tags
      .filter(({ kind }) => kind === "policy")
      .map(({ value }) => decodeValue(value, encoding)),
    isAmp: signals.isAmp,
    isXhtml: media.type === XHTML,
    options: {
      canonical,
      originLinks: originUrls(head, "canonical", encoding),
      ...(config.ogUrl && { originOgUrls: originUrls(head, "og-url", encoding) }),
      lateCanonicalWins:
        yieldsToOrigin && signals.headCanonicals.length + signals.headerCanonicals.length === 0,
      lateNoindexWins: !config.tagNoindex && reason !== "set" && reason !== "override",
    },
  });
}

export function wantedIn(
  visit: Visit,
  reading: Reading,
  head: Head,
  naming: Naming,
): Wanted & { omitted?: SyncOmission } {
  const { config, subject } = visit;
  const { canonical } = naming;
  const links = config.hreflang ? head.tags.filter(({ kind, inert }) => kind === "alternate" && !inert) : [];
  const hrefs = new Map(links.map((tag) => [tag, decodeHref(tag.value, reading.encoding)]));
  const alternates = hrefs.size > 0 ? alternateUrls(subject, reading.signals, hrefs, canonical) : hrefs;
  const wanted = { canonical, ogUrl: config.ogUrl, alternates, script: "" };
  if (!config.syncRendered) return wanted;
  const script = scriptFor(visit, reading, head, naming);
  return "markup" in script ? { ...wanted, script: script.markup } : { ...wanted, ...script };
}
