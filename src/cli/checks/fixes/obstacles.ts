/** Why the Worker does not edit a page, and what changes that. */

import { nameList } from "../../../resolve/name-list.ts";
import { DOCUMENTS } from "../../../settings/config.ts";
import { obstacleOf } from "../../analyse/author.ts";
import { inlineToml } from "../../io/inline-toml.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import type { Fix } from "../check.ts";
import { IN_SETTINGS, REWRITE_NO_TRANSFORM } from "./wording.ts";

/** By the word that `Canonical-Reason` has behind `header=`. No setting changes these. */
const REMEDIES: Record<string, string> = {
  fragment: "something comes before its doctype, such as a PHP notice. Remove that output",
  charset: "it is encoded in UTF-16 or ISO-2022. Send it as UTF-8",
  "charset-position": "a link would push `<meta charset>` too far down. Put that tag first in the head",
  "content-encoding": "the Worker cannot decode its `Content-Encoding`. Have the origin send gzip or br",
  "head-too-large": "its head is over 2 MiB. Move inline styles and scripts out of the head",
};

export function obstacleFix(obstacle: string): Fix {
  if (obstacle === "no-transform")
    return {
      advice: `The Worker does not edit a page that is sent with \`Cache-Control: no-transform\`. To let it, add this ${IN_SETTINGS}:`,
      setting: REWRITE_NO_TRANSFORM,
    };
  const remedy = REMEDIES[obstacle] ?? `of \`${obstacle}\`. See docs/reasons.md`;
  return { advice: `The Worker does not edit such a page, because ${remedy}.` };
}

/** The setting that the Worker needs before it can edit this page at all, if there is one. */
export function prerequisiteOf(snapshot: Snapshot, page: Page): string | undefined {
  if (page.isHtml) return obstacleOf(snapshot, page) === "no-transform" ? REWRITE_NO_TRANSFORM : undefined;
  const documents = snapshot.config?.documents ?? DOCUMENTS;
  if (nameList(documents)(page.mediaType)) return undefined;
  // A new list replaces the current one, so it must repeat the current entries.
  return `documents = ${inlineToml([...documents, page.mediaType])}`;
}
