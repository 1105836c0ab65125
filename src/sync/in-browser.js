/**
 * The script of `sync_rendered`. Pages get it as minified.ts, which scripts/minify-sync.ts writes.
 *
 * A framework breaks when its node is taken from it, and some adopt ours without leaving a trace. So
 * no tag is ever removed: one that must not count is switched off, as in `rel="was-canonical"`.
 *
 * A tag is the page's if it has a property of its own. React gives one to each node that it adopts.
 * We give `[WAS]` to each that the page has written to: its URL, to be handed back, or else 0.
 * That name is no identifier, so it cannot be one that the page uses.
 */
// biome-ignore-all lint/suspicious/noDoubleEquals: every byte counts against the limit of 1 KB
{
  const page = document;
  const address = location;
  const script = page.currentScript;

  // With a body there, a router such as Turbo is running the script of a page that it has fetched.
  if (!page.body) {
    const WAS = "was-";
    const CONTENT = "content";
    // `rel` and `property` find the tags, `win` a late canonical, and `off` a late noindex.
    // element.ts leaves out each that does not apply.
    const selectors = script.dataset;
    const all = (selector) => (selector ? [...page.querySelectorAll(selector)] : []);
    // Behind the prefix any text is a URL with the same query, so a late canonical that is none throws nothing.
    // biome-ignore lint/style/useTemplate: a template is longer
    const queryOf = (url) => new URL("x:x" + url).searchParams;

    /** Holds our URL, and is copied if the head is left without a link. */
    const ours = all(selectors.rel).pop().cloneNode();
    const path = address.pathname;
    let loadedQuery = queryOf(address);
    let wasPushed;

    /** Whether the tags are to name our URL. */
    let inForce = 1;
    /** A framework that always writes its own value back has its way when these are spent. */
    let correctionsLeft = 30;
    let tagsInHead;
    // biome-ignore lint/correctness/noUnusedVariables: `||=` reads it
    let timer;

    const pass = () => {
      const query = queryOf(address);
      const wasInForce = inForce;
      /** What the pass before gave the tags. Any other value is the page's own. */
      const written = ours.href;

      /** Brings one kind of tag in line, or hands it back to the page. `key="word"` switches a tag on. */
      const settle = (key, word, url) => {
        tagsInHead = 0;
        // biome-ignore lint/suspicious/useIterableCallbackReturn: a loop is longer
        all(selectors[key]).map((tag) => {
          const inHead = tag.closest("head");
          const isOff = tag.getAttribute(key) == WAS + word;
          let ownKey = Object.keys(tag)[0];
          // In the body, a tag that nothing has adopted came with the first page, and is not handed back.
          // biome-ignore lint/suspicious/noAssignInExpressions: two statements are longer
          if ((inHead || ownKey) && tag[url] != written) tag[(ownKey = WAS)] = tag[url];
          const value = inForce ? ours.href : tag[WAS];
          // Off go the head's second tag, and afterwards those that would go on naming the first page.
          const goesOff = inForce ? inHead && tagsInHead++ : (wasInForce || isOff) && !ownKey;
          if (!goesOff == isOff) tag.setAttribute(key, isOff ? word : WAS + word);
          if (value && value != tag[url]) tag[url] = value;
        });
      };

      // Tidying adds no parameter, and drops none that our URL has. A push that drops any is no tidying.
      inForce =
        correctionsLeft > 0 &&
        path == address.pathname &&
        [...query, ...(wasPushed ? loadedQuery : queryOf(written))].every(
          (pair) => query.has(...pair) == loadedQuery.has(...pair),
        );
      if (inForce) {
        loadedQuery = query;
        wasPushed = 0;
        inForce = !all(selectors.off)[0];
      } else {
        // Back on the first URL, a late link could be that of the page just left.
        selectors.win = "";
      }
      // biome-ignore lint/suspicious/noAssignInExpressions: a loop is longer
      all(inForce && selectors.win).map((link) => link.href != written && (ours.href = link.href));
      settle("property", "og:url", CONTENT);
      settle("rel", "canonical", "href");
      if (inForce && !tagsInHead) page.head?.append(ours.cloneNode());
      // Our own writes must not pass for the page's.
      if (observer.takeRecords()[0]) correctionsLeft--;
      timer = 0;
    };

    /** Is given an observer's records, or a NavigateEvent. */
    const schedule = (news) => {
      news.map?.((record) => (record.target[WAS] = 0));
      wasPushed ||= news.navigationType == "push" && !news.hashChange;
      // However busy a page is, it pays for 20 passes a second at most.
      timer ||= setTimeout(pass, 50);
    };

    const observer = new MutationObserver(schedule);
    observer.observe(page, { subtree: 1, childList: 1, attributeFilter: ["href", CONTENT, "rel"] });
    self.navigation?.addEventListener?.("navigate", schedule);
  }

  // Hydration would take it for one of the app's own scripts.
  script.remove();
}
