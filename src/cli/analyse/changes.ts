/** What deploying would do to a page's canonical. */
import { type CanonicalLink, namedTargets, type Page } from "../page/page.ts";
import { keyOf } from "../url/key.ts";

/** In the order in which they are reported: the riskiest first. */
export const CHANGE_KINDS = ["replaced", "removed", "redirected", "added", "respelled", "unchanged"] as const;

export interface Change {
  kind: (typeof CHANGE_KINDS)[number];
  url: string;
  /** `null` for none. Conflicting canonicals are joined by spaces. */
  from: string | null;
  to: string | null;
}

function isWebUrl(target: string): boolean {
  return /^https?:\/\//.test(target) && URL.canParse(target);
}

/** Under `--preview`: the URL that the origin's own canonical names. */
export function namedByOrigin({ before }: Page): string | undefined {
  return before?.find(isWebUrl);
}

function identityOf(targets: readonly string[]): string {
  return targets.map((target) => (isWebUrl(target) ? keyOf(target) : target)).join(" ");
}

function spellingOf(links: readonly CanonicalLink[]): string {
  const counted = links.filter((link) => namedTargets({ links: [link] }).length > 0);
  return [...new Set(counted.map(({ href }) => href.trim()))].join(" ");
}

/** `undefined` outside a preview, and for what is no page. */
export function changeOf(page: Page): Change | undefined {
  const { url, before, redirect, refreshes } = page;
  if (!before) return undefined;
  const from = before.join(" ") || null;
  if (redirect && !refreshes) return { kind: "redirected", url, from, to: redirect };
  // The Worker edits the head as it is sent. What scripts then do is a finding.
  const head = page.sent ?? page;
  const after = namedTargets(head);
  const to = after.join(" ") || null;
  if (identityOf(before) === identityOf(after)) {
    const [was, is] = [spellingOf(page.originLinks ?? []), spellingOf(head.links)];
    return was === is ? { kind: "unchanged", url, from, to } : { kind: "respelled", url, from: was, to: is };
  }
  if (from === null) return { kind: "added", url, from, to };
  return { kind: to === null ? "removed" : "replaced", url, from, to };
}
