/** Decides whether the visitor is still on the page that was loaded. */

export interface LoadedPage {
  isShown: boolean;
  /** Reads the address bar. Where the browser does not give the `type`, a change counts as `replaceState`. */
  noteAddress(canonical: string, type?: NavigationType | null): void;
}

function withoutFragment(url: string): URL {
  return new URL(url.replace(/#.*/, ""));
}

function pathOf({ pathname }: URL): string {
  return pathname.replace(/\/$/, "");
}

function valuesOf({ searchParams }: URL, name: string): string {
  return JSON.stringify(searchParams.getAll(name));
}

/** Gives `/v1/item/php/` for `/v1/Item.php`, so that a search finds whole words only. */
function wordsOf(text: string): string {
  return ["", text, ""].join("/").toLowerCase().replace(/\W+/g, "/");
}

/** A route can move a parameter into the canonical's path, as from `/product.php?id=7` to `/products/7`. */
function isMovedToPath(value: string, loaded: URL, canonical: URL): boolean {
  return [encodeURI(value), encodeURIComponent(value)]
    .map(wordsOf)
    .some(
      (words) => wordsOf(canonical.pathname).includes(words) && !wordsOf(loaded.pathname).includes(words),
    );
}

/** The names of the parameters that the canonical holds. */
function namesIn(canonical: URL, loaded: URL): string[] {
  const moved = [...loaded.searchParams].filter(([, value]) => isMovedToPath(value, loaded, canonical));
  return [...canonical.searchParams, ...moved].map(([name]) => name);
}

/** Whether a `replaceState` to `next` changes only a trailing slash, or parameters that the canonical lacks. */
function isSamePage(next: URL, loaded: URL, canonical: URL): boolean {
  const isKept = (name: string): boolean =>
    valuesOf(next, name) === valuesOf(loaded, name) ||
    (canonical.searchParams.has(name) && valuesOf(next, name) === valuesOf(canonical, name));
  return pathOf(next) === pathOf(loaded) && namesIn(canonical, loaded).every(isKept);
}

export function followAddress(): LoadedPage {
  // An earlier script may have changed the address already. The timing entry has the URL that was requested.
  const [request] = performance.getEntriesByType("navigation");
  const loaded = withoutFragment(request?.name.startsWith("http") ? request.name : location.href);
  /** Every address that the loaded page has had. Back can return to any of them. */
  const addresses = new Set([loaded.href]);

  const page: LoadedPage = {
    isShown: true,
    noteAddress(canonical, type) {
      const address = withoutFragment(location.href);
      const isReplaced = page.isShown && type !== "push" && type !== "traverse";
      if (isReplaced && isSamePage(address, loaded, new URL(canonical))) addresses.add(address.href);
      page.isShown = addresses.has(address.href);
    },
  };
  return page;
}
