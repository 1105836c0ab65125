import { inlineToml } from "../../io/inline-toml.ts";
import { type Page, pathOf } from "../../page/page.ts";
import type { Snapshot } from "../../snapshot/snapshot.ts";
import { type Check, type Fix, type PageProblem, quote } from "../check.ts";
import { IN_SETTINGS } from "../fixes/wording.ts";

/** A route's path leaves out the site's base, and takes `:` and `*` for a pattern. */
function routePathOf(page: Page, base = ""): string {
  const path = pathOf(page);
  const below = `${path}/`.startsWith(`${base}/`) ? path.slice(base.length) : path;
  return below.replace(/[^/]+/g, (segment) => (/[:*]/.test(segment) ? "*" : segment)) || "/";
}

function fixFor(page: Page, { config }: Snapshot): Fix {
  const sync = config?.syncRendered ? " Try the preview without `sync_rendered` too." : "";
  return {
    advice: `Do not deploy like this. Look for a script that depends on the canonical link or on the elements of the head.${sync} Until it is fixed, have the Worker leave the page alone. Add this entry at the start of \`routes\` ${IN_SETTINGS}:`,
    setting: inlineToml({ path: routePathOf(page, config?.site.base), canonical: false }),
  };
}

/** A noindex page counts too, since it has visitors. */
function problemsOf(snapshot: Snapshot, page: Page): PageProblem[] {
  if (!page.breakage) return [];
  const { errors, losesContent } = page.breakage;
  const thrown = errors.slice(0, 1).map((error) => `throws ${quote(error)}`);
  const detail = [...thrown, ...(losesContent ? ["loses content"] : [])].join(" and ");
  const fact = `Behind the Worker, the page ${detail}. Without the Worker, it does not.`;
  return [{ url: page.url, fact, detail, fix: fixFor(page, snapshot) }];
}

export const breaksPage = {
  code: "breaks-page",
  severity: "error",
  summary: "The page breaks behind the Worker",
  harm: "Visitors and search engines would get a page whose scripts fail, or whose content is missing.",
  run: (snapshot: Snapshot) => [...snapshot.pages.values()].flatMap((page) => problemsOf(snapshot, page)),
  retested: ({ rendered, worker }, urls) => (rendered && worker === "preview" ? urls : []),
} as const satisfies Check;
