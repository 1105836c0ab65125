import { changeOf } from "../../analyse/changes.ts";
import type { Page } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { templateOf } from "../../url/template.ts";
import { type Check, eachPage } from "../check.ts";
import { whyNoScript } from "../fixes/scripts.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";

/** Whether a framework may undo in the browser what the Worker changed. */
function mayBeUndone({ config }: Snapshot, page: Page): boolean {
  const isSynced = config?.syncRendered && !whyNoScript(page);
  return page.hydrates !== undefined && !isSynced && (changeOf(page)?.kind ?? "unchanged") !== "unchanged";
}

export const needsRendering = {
  code: "needs-rendering",
  severity: "warning",
  summary: "What scripts do to these pages was not seen",
  harm: "Search engines index a page after its scripts have run. One page stands for each URL pattern.",
  run: eachPage((page, snapshot) => {
    if (!page.isHtml || page.sent || page.partlyRendered) return undefined;
    const sharedCause = { pages: `like ${templateOf(page.url)}` };
    if (page.shell)
      return {
        fact: "The page is an empty shell that scripts fill, so its content, its links and its final head were not seen.",
        fix: { advice: "Run again with `--render`, to see these pages as search engines do." },
        sharedCause,
      };
    if (!mayBeUndone(snapshot, page)) return undefined;
    const remedy = whyNoScript(page) ?? `Set \`sync_rendered = true\` ${IN_SETTINGS}.`;
    return {
      fact: `The Worker changes the canonical of a page that ${page.hydrates} hydrates.`,
      fix: {
        advice: `In the browser, a framework may write its own link beside the Worker's, and the two then conflict. ${remedy} \`--render\` shows what happens.`,
      },
      sharedCause,
    };
  }),
} as const satisfies Check;
