import { isSameOrTwin } from "../../../resolve/site.ts";
import { namedUrls } from "../../page/page.ts";
import { isPrivateAddress } from "../../url/private-address.ts";
import type { Scope } from "../../url/scope.ts";
import { type Check, eachPage } from "../check.ts";
import { wrongCanonicalFix } from "../fixes/wrong-canonical.ts";

/** Why no search engine should be sent to this URL, if that shows in its host. */
function whyOffSite(canonical: string, { given, site }: Scope): string | undefined {
  const { origin, host, hostname } = new URL(canonical);
  const isSiteKnown = site !== given;
  if (isSiteKnown && origin === site.origin) return undefined;
  if (isPrivateAddress(hostname))
    return host === given.host ? undefined : `is on ${host}, which only a private network can reach`;
  // The crawled host may itself be another name of the site. But http is always wrong on an https site.
  const isOtherName = isSiteKnown
    ? isSameOrTwin(hostname, site.hostname)
    : host === given.host && given.protocol === "https:" && origin !== given.origin;
  return isOtherName ? `is on ${origin}, but the site is ${site.origin}` : undefined;
}

export const wrongSite = {
  code: "wrong-site",
  severity: "error",
  summary: "The canonical is not on the public site",
  harm: "Search engines are sent to an address that they cannot reach, or that is not the site's.",
  run: eachPage((page, snapshot) => {
    const canonical = namedUrls(page).find((url) => whyOffSite(url, snapshot.scope));
    if (canonical === undefined) return undefined;
    return {
      fact: `The canonical ${canonical} ${whyOffSite(canonical, snapshot.scope)}.`,
      detail: `names ${canonical}`,
      fix: wrongCanonicalFix(snapshot, page, canonical, "Name the public site's own scheme and host."),
    };
  }),
} as const satisfies Check;
