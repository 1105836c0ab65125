/** What deploying would do to a page's canonical. */
import { type CanonicalLink, namedTargets, type Page } from "../page/page.ts";
import { keyOf } from "../url/key.ts";

export interface Change {
  kind: "replaced" | "removed" | "redirected" | "added" | "respelled" | "unchanged";
  url: string;
  /** `null` for none. Conflicting canonicals are joined by spaces. */
  from: string | null;
  to: string | null;
}

export function isWebUrl(target: string): boolean {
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

/** `undefined` outside a preview, and for a URL that is not a page. */
export function changeOf(page: Page): Change | undefined {
  const { url, before, redirect, refreshes } = page;
  if (!before) return undefined;
  const from = before.join(" ") || null;
  if (redirect && !refreshes) return { kind: "redirected", url, from, to: redirect };
  // A stub with an instant meta refresh counts as a redirect. It matters only if it has a canonical to lose.
  if (refreshes && from === null) return undefined;
  // The Worker edits the head as it is sent. If scripts change it afterwards, that is reported as a finding.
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
