/** Joins a page as it was sent and as it was rendered. */
import { headOf, type Page, type PageWithLinks, withoutLinks } from "../page/page.ts";
import { type Extent, readPage } from "../page/read-page.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Rendered } from "../render/tab.ts";
import type { PageResponse } from "./page-source.ts";

/** More would not fit a line of the report. */
const MAX_OBSTACLES = 3;

function problemsOf({ obstacles, errors }: Rendered): Pick<Page, "partlyRendered" | "scriptErrors"> {
  const more = obstacles.length > MAX_OBSTACLES ? [`and ${obstacles.length - MAX_OBSTACLES} more`] : [];
  return {
    ...(obstacles.length > 0 && {
      partlyRendered: [...obstacles.slice(0, MAX_OBSTACLES), ...more].join("; "),
    }),
    ...(errors.length > 0 && { scriptErrors: errors }),
  };
}

export function isRenderable({ isHtml, redirect, unread }: Page): boolean {
  return isHtml && !redirect && !unread;
}

export async function readRendered(
  renderer: Renderer,
  { fetched, address }: PageResponse,
  asSent: PageWithLinks,
  extent: Extent,
): Promise<PageWithLinks> {
  const { page: sent } = asSent;
  if (!isRenderable(sent)) return asSent;
  const rendered = await renderer.render(address, fetched);
  const { dom, leavesTo, obstacles } = rendered;
  if (leavesTo) {
    const { content: _main, whole: _whole, ...stub } = sent;
    return withoutLinks({ ...stub, redirect: leavesTo, refreshes: true, ...problemsOf(rendered) });
  }
  if (!dom) return { ...asSent, page: { ...sent, ...problemsOf(rendered) } };

  const read = readPage(sent.url, fetched, dom.address, extent, dom.tree);
  const { shell, fillsFromQuery, hydrates } = sent;
  // If an error in a script leaves every page of an app empty, they must not be taken for duplicates.
  if (shell && read.page.shell && obstacles.length === 0) obstacles.push("its scripts left it empty");
  return {
    ...read,
    page: { ...read.page, shell, fillsFromQuery, hydrates, sent: headOf(sent), ...problemsOf(rendered) },
  };
}
