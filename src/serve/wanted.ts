/** What a head is to say beside its canonical: `og:url`, hreflang, and the script of `sync_rendered`. */
import { alternateUrls } from "../choose/hreflang.ts";
import { decodeHref, decodeValue } from "../head/encoding.ts";
import type { Head } from "../head/head.ts";
import { XHTML } from "../http/media.ts";
import type { Wanted } from "../rewrite/edit-head.ts";
import { type SyncOmission, syncScript } from "../sync/element.ts";
import type { Naming } from "./decide.ts";
import type { Reading } from "./read.ts";
import type { Visit } from "./visit.ts";

function scriptFor(
  { config }: Visit,
  { response: { headers }, media, signals, encoding }: Reading,
  { tags }: Head,
  { reason, yieldsToOrigin = false }: Naming,
): ReturnType<typeof syncScript> {
  return syncScript({
    headerPolicies: headers.get("content-security-policy"),
    reportOnlyPolicies: headers.get("content-security-policy-report-only"),
    metaPolicies: tags
      .filter(({ kind }) => kind === "policy")
      .map(({ value }) => decodeValue(value, encoding)),
    isAmp: signals.isAmp,
    isXhtml: media.type === XHTML,
    lateWins: yieldsToOrigin && signals.headCanonicals.length + signals.headerCanonicals.length === 0,
    ogUrl: config.ogUrl,
    tagNoindex: config.tagNoindex || reason === "set" || reason === "override",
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
