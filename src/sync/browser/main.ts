/**
 * The script of `sync_rendered`. scripts/minify-sync.ts bundles it into ../minified.ts.
 *
 * It has two rules:
 * - While the visitor is on the page that was loaded, the head has exactly one canonical link: ours.
 * - After any other navigation, the head holds what it would hold without the Worker.
 *
 * The bundle must hold no `<`, so that it is safe inside any markup. Write comparisons with `>`.
 */
import type { ScriptOptions } from "../options.ts";
import { hasLateNoindex, lateCanonicalOf } from "./late-tags.ts";
import { followAddress } from "./loaded-page.ts";
import { CANONICAL_LINK, OG_URL } from "./tag-kinds.ts";
import { trackTags } from "./tags.ts";

/** However often a page changes, its tags are searched at most 20 times a second. */
const UPDATE_DELAY_MS = 50;
/** Some scripts always write their own URL back. After this many corrections, such a script has its way. */
const MAX_CORRECTIONS = 30;

function start(options: ScriptOptions): void {
  let { canonical } = options;
  const links = trackTags(CANONICAL_LINK, canonical, options.originLinks);
  const ogUrls = options.originOgUrls && trackTags(OG_URL, canonical, options.originOgUrls);
  const page = followAddress();
  const observer = new MutationObserver(onMutations);
  let corrections = 0;
  let timer: number | undefined;

  function noteChanges(records: MutationRecord[]): void {
    links.noteChanges(records);
    ogUrls?.noteChanges(records);
  }

  function acceptLateCanonical(): void {
    const changed = links.takeChanged();
    if (!options.lateCanonicalWins || !page.isShown) return;
    for (const link of changed) canonical = lateCanonicalOf(link) ?? canonical;
  }

  function isOursWanted(): boolean {
    if (!page.isShown || corrections >= MAX_CORRECTIONS) return false;
    return !(options.lateNoindexWins && hasLateNoindex());
  }

  function update(): void {
    clearTimeout(timer);
    timer = undefined;
    // In a browser without the Navigation API, this is where a navigation is noticed.
    page.noteAddress(canonical);
    noteChanges(observer.takeRecords());
    acceptLateCanonical();
    if (isOursWanted()) {
      links.impose(canonical);
      ogUrls?.impose(canonical);
    } else {
      links.handBack();
      ogUrls?.handBack();
    }
    // Our own writes are taken from the observer, so that they do not count as the page's.
    if (observer.takeRecords().length > 0) corrections++;
    if (!page.isShown) corrections = 0;
  }

  function onMutations(records: MutationRecord[]): void {
    noteChanges(records);
    timer ??= setTimeout(update, UPDATE_DELAY_MS);
  }

  function onNavigation({ navigationType }: NavigationCurrentEntryChangeEvent): void {
    const wasShown = page.isShown;
    page.noteAddress(canonical, navigationType);
    // What was written on another page is no late canonical of the loaded one.
    if (!wasShown) links.takeChanged();
    // No delay, so that the router finds the head as it would be without the Worker.
    if (page.isShown !== wasShown) queueMicrotask(update);
  }

  observer.observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ["rel", "href", "content"],
  });
  // In a browser without the API, `navigation` may be a variable of the page's.
  if (self.navigation instanceof EventTarget) navigation.addEventListener("currententrychange", onNavigation);
}

const script = document.currentScript;
const json = script?.dataset.options;
// Hydration would take the element for one of the app's own scripts.
script?.remove();
// If there is a body already, a router such as Turbo is running the script of a page that it has fetched.
if (json && !document.body) start(JSON.parse(json));
