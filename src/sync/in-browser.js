/**
 * The script of `sync_rendered`. Pages get it as minified.ts, which scripts/minify-sync.ts writes.
 *
 * A framework breaks when its node is taken from it, and some adopt ours without leaving a trace. So
 * no tag is ever removed: one that must not count is switched off, as in `rel="was-canonical"`.
 */
// biome-ignore-all lint/suspicious/noDoubleEquals: every byte counts against the limit of 1 KB
{
  const page = document;
  const address = location;
  const script = page.currentScript;

  // With a body there, a router such as Turbo is running the script of a page that it has fetched.
  if (!page.body) {
    const all = (selector) => page.querySelectorAll(selector);
    const queryOf = (url) => new URL(url).searchParams;

    // Selectors. element.ts leaves out each that does not apply, and `undefined` selects nothing.
    let { links, og, late, robots } = script.dataset;
    const spareLink = script.previousSibling.cloneNode();
    let canonical = spareLink.getAttribute("href");
    /** What the pass before gave the tags. Any other value is the page's own. */
    let written;

    const path = address.pathname;
    let loadedQuery = queryOf(address);
    /** A script that drops one of these parameters is not just tidying. */
    let vitalQuery = queryOf(canonical);

    /** Whether the tags are to name our URL. */
    let inForce = 1;
    /** A framework that always writes its own value back has its way when these are spent. */
    let writesLeft = 99;
    let tagsInHead;
    // biome-ignore lint/correctness/noUnusedVariables: `||=` reads it
    let timer;

    const write = (tag, name, value) => {
      if (tag.getAttribute(name) != value) {
        writesLeft--;
        tag.setAttribute(name, value);
      }
    };

    /** Brings some tags in line, or hands them back to the page. `key="word"` switches one on. */
    const settle = (selector, key, word, urlAttribute) => {
      tagsInHead = 0;
      for (const tag of all(selector)) {
        const value = tag.getAttribute(urlAttribute);
        const inHead = tag.closest("head");
        if (inForce && inHead && value != written) tag.ownValue = value;
        write(
          tag,
          key,
          // Off go the head's second tag, and afterwards those that would go on naming the first page.
          // A tag with keys is spared that: React owns it, or it has a value of its own to get back.
          (inForce ? inHead && tagsInHead++ : value == written && !Object.keys(tag)[0])
            ? `was-${word}`
            : word,
        );
        write(tag, urlAttribute, inForce ? canonical : (value == written && tag.ownValue) || value);
      }
    };

    const pass = () => {
      const query = queryOf(address);
      const wasInForce = inForce;
      timer = 0;
      written = canonical;
      inForce =
        writesLeft > 0 &&
        path == address.pathname &&
        [...query, ...vitalQuery].every((pair) => query.has(...pair) == loadedQuery.has(...pair)) &&
        !all(robots)[0];
      if (inForce) loadedQuery = query;
      // Back on the first URL, a late link could be that of the page just left.
      else late = null;
      for (const link of all(late)) if (link.href != written) canonical = spareLink.href = link.href;
      if (inForce || wasInForce) {
        settle(og, "property", "og:url", "content");
        settle(links, "rel", "canonical", "href");
        if (inForce && !tagsInHead) {
          writesLeft--;
          page.head.append(spareLink.cloneNode());
        }
      }
    };

    const schedule = (event) => {
      if (event.navigationType == "push" && !event.hashChange) vitalQuery = loadedQuery;
      // However busy a page is, it pays for 20 passes a second at most.
      timer ||= setTimeout(pass, 50);
    };

    new MutationObserver(schedule).observe(page, {
      subtree: 1,
      childList: 1,
      attributeFilter: ["href", "content"],
    });
    self.navigation?.addEventListener?.("navigate", schedule);
  }

  // Hydration would take it for one of the app's own scripts.
  script.remove();
}
