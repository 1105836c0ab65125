/** What a comparison needs of a page. */
import type { Fingerprint } from "../page/fingerprint.ts";

export interface Compared {
  url: string;
  content: Fingerprint;
  whole?: Fingerprint;
  shell: boolean;
  fillsFromQuery: boolean;
  /** It is there if the page was rendered. */
  sent?: object;
  partlyRendered?: string;
}

/** A breadcrumb, a link back or an app's "Loading" has at most this many words, and a page's own text more. */
export const LABEL_WORDS = 12;
/** A page with less than this share of its content in another page is a different page. */
export const MIN_SHARE_KEPT = 0.7;

/** Whether two pages have one `h1`, or one title where either has no `h1`. */
export function haveOneSubject({ content: a }: Compared, { content: b }: Compared): boolean {
  return a.heading !== 0 && b.heading !== 0 ? a.heading === b.heading : a.title === b.title;
}

/** A page that scripts have yet to fill is no evidence that two pages are the same, or that they differ. */
export function isSeenWhole({ shell, sent, partlyRendered }: Omit<Compared, "content">): boolean {
  return partlyRendered === undefined && (sent !== undefined || !shell);
}
