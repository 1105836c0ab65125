/** Whether robots rules keep a page out of the index. */

/** A rule, a name with its colon, or the comma between two rules. */
const WORD = /([\w-]+)(\s*:)?|,/g;

/**
 * Reads a robots `<meta>`'s content, or `X-Robots-Tag`. The runtime folds repeated lines into one, so
 * a name speaks only for the word right behind it: `bingbot: noindex`, `max-image-preview: none`.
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
