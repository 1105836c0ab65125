/** Phrases that several fixes share. */

/** Where a setting goes. */
export const IN_SETTINGS = "in `[vars.CANONICAL]`";

export const REWRITE_NO_TRANSFORM = 'no_transform = "rewrite"';

export const NEXT_METADATA =
  "Set `htmlLimitedBots: /.*/` in next.config.js, so that Next.js sends its metadata in the head.";

export const SYNC_HREFLANG = `The origin writes the hreflang links. To let the Worker apply your settings to them, set \`hreflang = true\` ${IN_SETTINGS}.`;

export function codeList(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(" and ");
}
