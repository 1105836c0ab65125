/** Whether robots rules keep a page out of the index. */

/** A rule, a name with its colon, or the comma between two rules. */
const WORD = /([\w-]+)(\s*:)?|,/g;

/**
 * Reads a robots `<meta>`'s content, or `X-Robots-Tag`. Cloudflare joins repeated headers into one line. So
 * in `bingbot: nofollow, noindex`, we cannot tell whether `noindex` is for Bing alone, and treat it as for
 * every crawler. A name applies only to the word right after it, as in `bingbot: noindex`.
 */
export function saysNoindex(rules: string | null): boolean {
  let name: string | undefined;
  for (const [, word, colon] of rules?.toLowerCase().matchAll(WORD) ?? []) {
    const applies = name === undefined || name === "googlebot" || name === "robots";
    if (applies && (word === "noindex" || word === "none")) return true;
    name = colon ? word : undefined;
  }
  return false;
}
