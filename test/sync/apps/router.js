/** What the test apps share: each page's own canonical, and a router that the tests drive by `go`. */

/** `/none` has no canonical. Every other page names its path on `site`, without the query. */
export function ownCanonical(site, path) {
  return path === "/none" ? undefined : site + path;
}

export function startRouter(show) {
  window.go = (url) => {
    history.pushState(null, "", url);
    show(location.pathname);
  };
  addEventListener("popstate", () => show(location.pathname));
}
