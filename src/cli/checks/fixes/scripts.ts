/** What the script of `sync_rendered` can do for a page. */
import type { Page } from "../../page/page.ts";

/** Why the Worker left the script out of the page, as advice. */
export function whyNoScript({ reason }: Page): string | undefined {
  const omitted = /\bsync=([\w-]+)/.exec(reason ?? "")?.[1];
  return (
    omitted &&
    `The Worker left out the script of \`sync_rendered\` (\`${omitted}\`): see docs/rendered-head.md.`
  );
}
