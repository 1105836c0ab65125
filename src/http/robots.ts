/** Whether robots rules keep a page out of the index. */

/** These take a value after a colon; any other word before a colon names a crawler. */
const RULE_WITH_VALUE = /^(?:max-|unavailable_after$)/;

/** Reads a robots `<meta>`'s content, or `X-Robots-Tag`, whose rules may be meant for one crawler. */
export function saysNoindex(rules: string | null): boolean {
  let applies = true;
  for (const item of rules?.toLowerCase().split(",") ?? []) {
    const [prefix = "", word = ""] = /^\s*([a-z][\w-]*)\s*:/.exec(item) ?? [];
    if (word && !RULE_WITH_VALUE.test(word)) applies = word === "googlebot" || word === "robots";
    const rest = RULE_WITH_VALUE.test(word) ? item : item.slice(prefix.length);
    const words = rest.replace(/:\s*\S*/g, "").split(/[\s;]+/);
    if (applies && (words.includes("noindex") || words.includes("none"))) return true;
  }
  return false;
}
