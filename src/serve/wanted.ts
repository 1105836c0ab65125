/** What a head is to say beside its canonical. */
import { alternateUrls } from "../choose/hreflang.ts";
import { decodeHref } from "../head/encoding.ts";
import type { Head } from "../head/head.ts";
import type { Wanted } from "../rewrite/edit-head.ts";
import type { Decision } from "./decide.ts";
import type { Reading } from "./read.ts";
import type { Visit } from "./visit.ts";

export function wantedIn(
  { config, subject }: Visit,
  { signals, encoding }: Reading,
  head: Head,
  { canonical }: Decision & { canonical: string },
): Wanted {
  const links = config.hreflang ? head.tags.filter(({ kind, inert }) => kind === "alternate" && !inert) : [];
  const hrefs = new Map(links.map((tag) => [tag, decodeHref(tag.value, encoding)]));
  const alternates = hrefs.size > 0 ? alternateUrls(subject, signals, hrefs, canonical) : hrefs;
  return { canonical, ogUrl: config.ogUrl, alternates, behindLink: "" };
}
