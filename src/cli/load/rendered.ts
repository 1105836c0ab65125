/** Joins a page as it was sent and as it was rendered. */
import { headOf, type PageWithLinks, withoutLinks } from "../page/page.ts";
import { type Extent, readPage } from "../page/read-page.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Sent } from "./page-source.ts";

const MAX_TROUBLES = 3;

function describe(troubles: readonly string[]): { partlyRendered?: string } {
  const more = troubles.length > MAX_TROUBLES ? [`and ${troubles.length - MAX_TROUBLES} more`] : [];
  return troubles.length > 0
    ? { partlyRendered: [...troubles.slice(0, MAX_TROUBLES), ...more].join("; ") }
    : {};
}

export async function readRendered(
  renderer: Renderer,
  { fetched, address }: Sent,
  asSent: PageWithLinks,
  extent: Extent,
): Promise<PageWithLinks> {
  const { page: sent } = asSent;
  if (!sent.isHtml || sent.redirect || sent.unread) return asSent;
  const { snapshot, leavesTo, troubles } = await renderer.render(address, fetched);
  if (leavesTo) {
    const { content: _main, whole: _whole, ...stub } = sent;
    return withoutLinks({ ...stub, redirect: leavesTo, refreshes: true, ...describe(troubles) });
  }
  if (!snapshot) return { ...asSent, page: { ...sent, ...describe(troubles) } };

  const read = readPage(sent.url, fetched, snapshot.address, extent, snapshot.tree);
  const { shell, fillsFromQuery, hydrates } = sent;
  // Whatever held it back, such as an error in a script, all pages of the app would pass for one.
  if (shell && read.page.shell && troubles.length === 0) troubles.push("its scripts left it empty");
  return {
    ...read,
    page: { ...read.page, shell, fillsFromQuery, hydrates, sent: headOf(sent), ...describe(troubles) },
  };
}
