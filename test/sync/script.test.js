/** The rules of `sync_rendered`, one by one, in Chromium behind the real Worker. */
import { describe, expect, test } from "vitest";
import { HTML, page, reply } from "../support/http.js";
import { SITE, useSite } from "../support/worker.js";
import { says, useTabs } from "./tab.js";

const OURS = `${SITE}/a`;
const THEIRS = "https://app.example/own?utm_source=x";
const LINK = `<link rel="canonical" href="${THEIRS}">`;
const OG = `<meta property="og:url" content="${THEIRS}">`;
const NOINDEX = '<meta name="robots" content="noindex">';

const sync = { sync_rendered: true };
const site = useSite({
  on: { ...sync, routes: [{ path: "/v1/item.php", canonical: "/items/:id", include: [] }] },
  keep: { ...sync, existing: "keep" },
  normalize: { ...sync, existing: "normalize", routes: [{ path: "/routed", canonical: "/a" }] },
  tag: { ...sync, noindex: "tag", og_url: false },
});
const visit = useTabs();

function open(context, { worker = "on", path = "/a", head, body, headers, prepare } = {}) {
  site.origin.handle = reply(page(head, body), { ...HTML, ...headers });
  return visit(context, new URL(path, site[worker].url), prepare);
}

const addToHead = (html) => document.head.insertAdjacentHTML("beforeend", html);
const writeLink = (url) => document.querySelector("link[rel=canonical]").setAttribute("href", url);
const push = (url) => history.pushState(null, "", url);
const replace = (url) => history.replaceState(null, "", url);
const back = () => new Promise((resolve) => addEventListener("popstate", () => resolve(), history.back()));

describe("on the URL that was loaded", () => {
  test("added links and og:url name our URL, and none is removed", async (context) => {
    const { tab, after, errors } = await open(context, { body: `<main>${LINK}${OG}</main>` });
    expect(await after(addToHead, LINK + LINK)).toEqual(says(OURS, { body: [OURS], og: [OURS] }));
    expect(await tab.locator("link").count()).toBe(4);
    expect(errors).toEqual([]);
  });

  test("a changed link is changed back, and a removed one replaced", async (context) => {
    const { after } = await open(context);
    expect(await after(() => document.querySelector("link").setAttribute("href", "/x"))).toEqual(says(OURS));
    expect(await after(() => document.head.replaceChildren())).toEqual(says(OURS));
    expect(await after(push, "/b")).toEqual(says(undefined));
  });

  test("a link that becomes canonical later, and og:url as a name, are seen", async (context) => {
    const { tab, after } = await open(context, { head: OG });
    await after(addToHead, `<link id="late" href="/x"><meta name="og:url" content="${THEIRS}">`);
    const { head } = await after(() => document.querySelector("#late").setAttribute("rel", "canonical"));
    expect(head).toEqual([OURS]);
    expect(await tab.locator('[name="og:url"]').getAttribute("content")).toBe(OURS);
  });

  test("a link that search engines ignore does not take the place of ours", async (context) => {
    const { tab, after } = await open(context);
    expect(await after(addToHead, '<link rel="canonical" media="print" href="/x">')).toEqual(says(OURS));
    expect(await tab.getAttribute("link[rel=canonical]", "media")).toBeNull();
  });

  test("any number of links in the content is corrected", async (context) => {
    const { after } = await open(context, { body: `<main>${LINK.repeat(200)}</main>` });
    expect(await after(addToHead, LINK)).toEqual(says(OURS, { body: Array(200).fill(OURS) }));
  });

  test("an element named for a missing value is not taken for a tag", async (context) => {
    const { tab, read } = await open(context, {
      worker: "tag",
      body: "<undefined></undefined><null></null>",
    });
    expect(await read()).toEqual(says(OURS));
    expect(await tab.innerHTML("body")).toContain("<undefined></undefined><null></null>");
  });

  test("what is added between our link and the script is not taken for the link", async (context) => {
    site.origin.handle = reply(page());
    const { text } = await site.on.send("/a");
    const interloper = '<link rel="help" href="/help">';
    site.origin.handle = reply(text.replace("<script", `${interloper}<script`));
    const { read, errors } = await visit(context, new URL("/a", site.origin.url));
    expect(await read()).toEqual(says(OURS));
    expect(errors).toEqual([]);
  });

  test("og:url without og_url, and an anchor with rel=canonical, are left alone", async (context) => {
    const { tab, after } = await open(context, { worker: "tag", body: '<a rel="canonical" href="/x">x</a>' });
    expect(await after(addToHead, OG)).toEqual(says(OURS, { og: [THEIRS] }));
    expect(await tab.locator("a").getAttribute("href")).toBe("/x");
  });

  test("a link counts by the words of its rel, in any case", async (context) => {
    const { tab, after } = await open(context);
    await after(addToHead, '<link rel="Canonical nofollow" href="/x"><link rel="amp-canonical" href="/y">');
    const links = await tab.$$eval("link", (all) =>
      all.map((link) => `${link.rel} ${link.getAttribute("href")}`),
    );
    expect(links).toEqual([`was-canonical ${OURS}`, `Canonical nofollow ${OURS}`, "amp-canonical /y"]);
  });

  test("a set that is not in normal form stands as it is, and goes on navigation", async (context) => {
    const { read, after } = await open(context, {
      head: '<meta name="canonical:set" content="/caf&eacute;">',
    });
    expect(await read()).toEqual(says(`${SITE}/café`));
    expect(await after(push, "/b")).toEqual(says(undefined));
  });
});

describe("a late canonical", () => {
  test.for([
    { when: "under keep", worker: "keep", wins: true },
    { when: "under normalize, as it is written", worker: "normalize", wins: true },
    { when: "under replace", worker: "on" },
    { when: "against a route's canonical", worker: "normalize", path: "/routed" },
    { when: "against a set", worker: "keep", headers: { "canonical-set": "/a" } },
    { when: "against the sent head's", worker: "keep", head: `<link rel="canonical" href="${OURS}">` },
    { when: "that is empty", worker: "keep", late: '<link rel="canonical" href=""><link rel="canonical">' },
    { when: "that is a script's slip", worker: "keep", late: '<link rel="canonical" href="undefined/a">' },
    { when: "that is no web URL", worker: "keep", late: '<link rel="canonical" href="javascript:x">' },
    {
      when: "with a port that is none",
      worker: "keep",
      late: '<link rel="canonical" href="https://a.example:undefined/">',
    },
    {
      when: "with no host",
      worker: "keep",
      late: '<link rel="canonical" href="https://"><link rel="canonical" href="//">',
    },
    { when: "with a space in its host", worker: "keep", late: '<link rel="canonical" href="https://a b/">' },
    { when: "that only starts like a URL", worker: "keep", late: '<link rel="canonical" href="httpx:a">' },
    { when: "for one language", worker: "keep", late: '<link rel="canonical" hreflang="de" href="/de">' },
  ])("$when", async ({ wins, late = LINK, ...options }, context) => {
    const { after, errors } = await open(context, options);
    expect(await after(addToHead, late)).toEqual(says(wins ? THEIRS : OURS));
    expect(errors).toEqual([]);
  });

  test.for([
    { place: "wins behind a hidden wrapper", body: `<div hidden></div><main></main>${LINK}`, url: THEIRS },
    { place: "wins in a hidden wrapper", body: `<div hidden id="S:0">${LINK}</div>`, url: THEIRS },
    { place: "loses in content", body: `<div hidden></div><main>${LINK}</main>`, url: OURS },
    { place: "loses in hidden content", body: `<main><div hidden>${LINK}</div>${LINK}</main>`, url: OURS },
    { place: "loses behind a sprite", body: `<svg hidden></svg><input hidden>${LINK}`, url: OURS },
    { place: "loses behind a hidden dialog", body: `<div hidden><p>Cookies?</p></div>${LINK}`, url: OURS },
    { place: "loses in a plain body", body: `<p>A comment</p>${LINK}`, url: OURS },
  ])("$place", async ({ body, url }, context) => {
    const { read, after } = await open(context, { worker: "keep", body });
    const { head, body: inBody } = await read();
    expect([head, [...new Set(inBody)]]).toEqual([[url], [url]]);
    expect(await after(push, "/b")).toEqual(says(undefined));
  });

  test("that is no valid URL does not stop the script", async (context) => {
    const { after, errors } = await open(context, { worker: "keep" });
    await after(addToHead, '<link rel="canonical" href="https://example.com:undefined/a">');
    expect(await after(addToHead, LINK)).toEqual(says(THEIRS));
    expect(errors).toEqual([]);
  });

  test("may be relative", async (context) => {
    const { after } = await open(context, { worker: "keep" });
    const { head } = await after(addToHead, '<link rel="canonical" href="./x">');
    expect(head).toEqual([new URL("/x", site.keep.url).href]);
  });

  test("is followed when it changes, but not on another page", async (context) => {
    const { after } = await open(context, { worker: "keep", head: OG });
    const change = (url) => [...document.querySelectorAll("link")].at(-1).setAttribute("href", url);
    await after(addToHead, LINK);
    expect(await after(change, `${SITE}/x`)).toEqual(says(`${SITE}/x`, { og: [`${SITE}/x`] }));
    await after(push, "/b");
    expect(await after(change, `${SITE}/b`)).toEqual(says(`${SITE}/b`, { og: [THEIRS] }));
    expect(await after(back)).toEqual(says(`${SITE}/x`, { og: [`${SITE}/x`] }));
  });

  test("is followed again after Back, where a router writes before it navigates", async (context) => {
    const { after } = await open(context, { worker: "keep" });
    await after(addToHead, LINK);
    await after(writeLink, `${SITE}/b`);
    expect(await after(push, "/b")).toEqual(says(`${SITE}/b`));
    await after(back);
    expect(await after(writeLink, THEIRS)).toEqual(says(THEIRS));
  });

  test("is not the link of a page that the visitor left at once", async (context) => {
    const { after } = await open(context, { worker: "keep" });
    await after(push, "/b");
    const addAndReturn = (html) => {
      document.head.insertAdjacentHTML("beforeend", html);
      return new Promise((resolve) => addEventListener("popstate", () => resolve(), history.back()));
    };
    expect(await after(addAndReturn, LINK)).toEqual(says(OURS));
  });
});

describe("a late noindex", () => {
  test.for([
    { name: "takes our link away", late: NOINDEX, url: undefined },
    { name: "may be Googlebot's", late: '<meta name="GoogleBot" content="follow, NOINDEX">', url: undefined },
    { name: "may be spelt none", late: '<meta name="robots" content="none">', url: undefined },
    { name: "may end in none", late: '<meta name="robots" content="noarchive, none">', url: undefined },
    { name: "leaves the page's own link", late: NOINDEX + LINK, url: THEIRS },
    { name: "is not another crawler's", late: '<meta name="googlebot-news" content="noindex">', url: OURS },
    { name: "is no other rule", late: '<meta name="robots" content="max-image-preview:none">', url: OURS },
    { name: "does not count in content", body: `<main>${NOINDEX}</main>`, late: "", url: OURS },
    { name: 'does not count under noindex = "tag"', worker: "tag", late: NOINDEX, url: OURS },
    { name: "does not beat a set", headers: { "canonical-set": "/a" }, late: NOINDEX, url: OURS },
  ])("$name", async ({ late, url, ...options }, context) => {
    const { after } = await open(context, options);
    expect(await after(addToHead, late)).toEqual(says(url));
  });

  test("that goes again does not stop a late canonical from winning", async (context) => {
    const { after } = await open(context, { worker: "keep" });
    await after(addToHead, NOINDEX);
    await after(addToHead, LINK);
    expect(await after(() => document.querySelector("[name=robots]").remove())).toEqual(says(THEIRS));
  });

  test("gives our link back when it goes", async (context) => {
    const { after } = await open(context);
    await after(addToHead, NOINDEX);
    expect(await after(() => document.querySelector("[name=robots]").remove())).toEqual(says(OURS));
  });
});

describe("navigation", () => {
  const PAGED = `${OURS}?page=2&q=a%20b`;

  test.for([
    { name: "another path", action: push, to: "/b?page=2&q=a%20b" },
    { name: "another path, replaced", action: replace, to: "/b?page=2&q=a%20b" },
    { name: "another value", action: replace, to: "/a?page=3&q=a%20b" },
    { name: "a second value", action: replace, to: "/a?page=2&page=3&q=a%20b" },
    { name: "a pushed trailing slash", action: push, to: "/a/?page=2&q=a%20b&utm_source=x" },
    { name: "a dropped parameter of the canonical", action: replace, to: "/a?q=a%20b" },
    { name: "a pushed shorter query", action: push, to: "/a?page=2&q=a%20b" },
    { name: "no navigation: a tidied query", action: replace, to: "/a?q=a+b&page=2", stays: true },
    {
      name: "no navigation: one more parameter",
      action: replace,
      to: "/a?page=2&q=a%20b&tab=1",
      stays: true,
    },
    {
      name: "no navigation: another tracker",
      action: replace,
      to: "/a?page=2&q=a%20b&utm_source=y",
      stays: true,
    },
    { name: "no navigation: a trailing slash", action: replace, to: "/a/?page=2&q=a%20b#x", stays: true },
    { name: "no navigation: a pushed fragment", action: push, to: "#x", stays: true },
  ])("$name", async ({ action, to, stays }, context) => {
    const { after } = await open(context, { path: "/a?page=2&q=a%20b&utm_source=x", head: OG });
    expect(await after(action, to)).toEqual(
      stays ? says(PAGED, { og: [PAGED] }) : says(undefined, { og: [THEIRS] }),
    );
  });

  test("a parameter that a route moved into the canonical's path is part of the page", async (context) => {
    const { after } = await open(context, { path: "/v1/item.php?id=1&view=list" });
    expect(await after(replace, "?id=1&view=grid")).toEqual(says(`${SITE}/items/1`));
    expect(await after(replace, "?id=2&view=grid")).toEqual(says(undefined));
  });

  test("a value that is only part of a word in the canonical's path was not moved", async (context) => {
    const { after } = await open(context, { path: "/v1/item.php?id=27&tab=2" });
    expect(await after(replace, "?id=27")).toEqual(says(`${SITE}/items/27`));
  });

  test("a page may change its address to the query of its canonical", async (context) => {
    const { after } = await open(context, { headers: { "canonical-set": "/a?id=1" } });
    expect(await after(replace, "?id=1")).toEqual(says(`${OURS}?id=1`));
    expect(await after(replace, "?id=2")).toEqual(says(undefined));
  });

  test("a replaceState on the next page does not bring our link back", async (context) => {
    const { after } = await open(context);
    await after(push, "/a?tab=2");
    expect(await after(replace, "/a?tab=3")).toEqual(says(undefined));
    expect(await after(back)).toEqual(says(OURS));
  });

  test.for([
    { name: "a new path leaves the page", to: "/b", url: THEIRS },
    { name: "a new parameter does not", to: "?variant=1", url: OURS },
  ])("in a script that runs before ours, $name", async ({ to, url }, context) => {
    const { read } = await open(context, {
      head: `${LINK}<script>history.replaceState(null, "", "${to}")</script>`,
    });
    expect(await read()).toEqual(says(url));
  });

  test("tags that an earlier script added with our URL are the page's own", async (context) => {
    const tags = (LINK + OG).replaceAll(THEIRS, OURS);
    const { read, after } = await open(context, { head: `<script>(${addToHead})('${tags}')</script>` });
    expect(await read()).toEqual(says(OURS, { og: [OURS] }));
    expect(await after(push, "/b")).toEqual(says(OURS, { og: [OURS] }));
    expect(await after(writeLink, "/b")).toEqual(says("/b", { og: [OURS] }));
  });

  test("the origin's tags are handed back before the router goes on", async (context) => {
    const { tab, after } = await open(context, { head: `${LINK}<link rel="canonical" href="/2">${OG}` });
    const pushAndLook = async () => {
      await history.pushState(null, "", "/b");
      return [...document.querySelectorAll("link[rel=canonical]")].map((link) => link.getAttribute("href"));
    };
    expect(await tab.evaluate(pushAndLook)).toEqual([THEIRS, "/2"]);
    expect(await after(back)).toEqual(says(OURS, { og: [OURS] }));
  });

  test("a link that search engines ignored is not handed back as one that counts", async (context) => {
    const { after } = await open(context, {
      head: `<link rel="canonical" media="print" href="/print">${LINK}`,
    });
    expect(await after(push, "/b")).toEqual(says(THEIRS));
  });

  test("the origin's link stays off once the app has added another in its place", async (context) => {
    const { after } = await open(context, { head: LINK });
    const addAndLeave = async (html) => {
      await document.head.insertAdjacentHTML("beforeend", html);
      history.pushState(null, "", "/b");
      document.head.lastChild.remove();
    };
    expect(await after(addAndLeave, LINK)).toEqual(says(undefined));
  });

  test("our link comes back however often the visitor does", async (context) => {
    const { after } = await open(context, { head: LINK });
    const leaveAndReturn = async () => {
      for (let trip = 0; trip < 35; trip++) {
        history.pushState(null, "", "/b");
        await new Promise((resolve) => addEventListener("popstate", resolve, history.back()));
      }
    };
    expect(await after(leaveAndReturn)).toEqual(says(OURS));
  });

  test("after fragments and a cleaned-up URL, the link returns at the cleaned-up URL", async (context) => {
    const { after } = await open(context, { path: "/a?utm_source=x&gclid=1" });
    const tidy = () => {
      location.hash = "one";
      history.replaceState(null, "", "/a");
      location.hash = "two";
    };
    expect(await after(tidy)).toEqual(says(OURS));
    expect(await after(push, "/b")).toEqual(says(undefined));
    expect(await after(back)).toEqual(says(OURS));
  });

  test("a pushed fragment does not make a later clean-up of the URL a navigation", async (context) => {
    const { after } = await open(context, { path: "/a?utm_source=x" });
    await after(push, "#x");
    expect(await after(replace, "/a#x")).toEqual(says(OURS));
  });

  test("an app that has written our own URL into the tags finds them on the next page", async (context) => {
    const { after, errors } = await open(context, { head: LINK + OG });
    const name = (url) => {
      document.querySelector("link[rel=canonical]").href = url;
      document.querySelector("meta[property='og:url']").content = url;
    };
    await after(name, OURS);
    await after(push, "/b");
    expect(await after(name, `${SITE}/b`)).toEqual(says(`${SITE}/b`, { og: [`${SITE}/b`] }));
    expect(errors).toEqual([]);
  });

  test("an app that holds our link may write into it long after it has navigated", async (context) => {
    const body = '<script>window.held = document.querySelector("link")</script>';
    const { after } = await open(context, { body });
    expect(await after(push, "/b")).toEqual(says(undefined));
    expect(await after(() => window.held.setAttribute("href", "/b"))).toEqual(says("/b"));
  });

  test("the next page's link stands, even if it names our URL", async (context) => {
    const { after } = await open(context);
    await after(push, "/a?tab=2");
    expect(await after(addToHead, `<link rel="canonical" href="${OURS}">`)).toEqual(says(OURS));
  });

  test("the page's own tags get their values back", async (context) => {
    const { after } = await open(context, { head: OG });
    await after(addToHead, LINK + OG);
    expect(await after(push, "/b")).toEqual(says(THEIRS, { og: [THEIRS] }));
    expect(await after(back)).toEqual(says(OURS, { og: [OURS] }));
  });

  test("so do those in the body that a framework has adopted, but not the others", async (context) => {
    const adopt = 'for (const tag of document.querySelector("div").children) tag.__fiber = {}';
    const body = `<div>${LINK}${OG}</div>${LINK}${OG}<script>${adopt}</script>`;
    const { read, after } = await open(context, { body });
    expect(await read()).toEqual(says(OURS, { body: [OURS, OURS], og: [OURS, OURS] }));
    expect(await after(push, "/a?tab=2")).toEqual(says(undefined, { body: [THEIRS], og: [THEIRS] }));
    expect(await after(back)).toEqual(says(OURS, { body: [OURS, OURS], og: [OURS, OURS] }));
  });

  test("a router that writes into our link as it navigates has adopted it", async (context) => {
    const { after, errors } = await open(context);
    const navigate = () => {
      history.pushState(null, "", "/b");
      document.querySelector("link[rel=canonical]").setAttribute("href", "/b");
    };
    expect(await after(navigate)).toEqual(says("/b"));
    expect(errors).toEqual([]);
  });

  test.for([
    { name: "writes into it", route: 'history.pushState(null, "", "/b"); find().href = "/b"', left: "/b" },
    { name: "writes first", route: 'find().href = "/b"; history.pushState(null, "", "/b")', left: "/b" },
    { name: "removes it", route: 'history.pushState(null, "", "/b"); find().remove()', left: undefined },
  ])("a router finds the link that it added, and $name", async ({ route, left }, context) => {
    const body = '<script>const find = () => document.querySelector("link[rel=canonical]")</script>';
    const { after } = await open(context, { body });
    await after(addToHead, LINK);
    expect(await after(route)).toEqual(says(left));
  });

  test("one before the document has loaded counts", async (context) => {
    const { read } = await open(context, { body: '<script>history.replaceState(null, "", "/b")</script>' });
    expect(await read()).toEqual(says(undefined));
  });

  test("without the Navigation API, it is noticed when the document changes", async (context) => {
    const { after, errors } = await open(context, { prepare: "window.navigation = undefined" });
    await after(push, "/b");
    expect(await after(() => document.body.append("b"))).toEqual(says(undefined));
    expect(errors).toEqual([]);
  });
});

describe("it does no harm", () => {
  test.for([
    { name: "writes its URL back", fight: "if (link.href !== theirs) link.href = theirs", left: THEIRS },
    { name: "removes every link", fight: 'document.querySelector("link")?.remove()', left: undefined },
  ])("a script that always $name has its way", async ({ fight, left }, context) => {
    const body = `<script>
      const [link, theirs] = [document.querySelector("link"), "${THEIRS}"];
      window.rounds = 0;
      const fight = () => { rounds++; ${fight} };
      new MutationObserver(fight).observe(document.head, { subtree: true, childList: true, attributes: true });
      fight();
    </script>`;
    const prepare = "{ const real = setTimeout; setTimeout = (run, ms) => real(run, ms === 50 ? 0 : ms) }";
    const { tab, read, errors } = await open(context, { body, prepare });
    const roundsWhileReading = async () => {
      const before = await tab.evaluate("rounds");
      await read();
      return (await tab.evaluate("rounds")) - before;
    };
    await expect.poll(roundsWhileReading, { timeout: 20_000 }).toBe(0);
    expect(await tab.evaluate("rounds")).toBeGreaterThan(2);
    expect(await read()).toEqual(says(left));
    expect(errors).toEqual([]);
  });

  test("many mutations cost one update, and an idle page none", async (context) => {
    const prepare = () => {
      const real = document.querySelectorAll;
      window.searches = 0;
      document.querySelectorAll = (selector) => {
        if (selector?.startsWith("link")) window.searches++;
        return real.call(document, selector);
      };
    };
    const { tab, read, after } = await open(context, { prepare });
    const mutate = async (count) => {
      window.searches = 0;
      for (let done = 0; done < count; done++) await document.body.append(document.createElement("p"));
    };
    await read();
    const searches = [];
    for (const count of [0, 1, 5000]) {
      await after(mutate, count);
      searches.push(await tab.evaluate("searches"));
    }
    expect(searches).toEqual([0, searches[1], searches[1]]);
    expect(searches[1]).toBeGreaterThan(0);
  });

  test("it leaves no element, and does nothing when a router runs it again", async (context) => {
    const { tab, response, after, errors } = await open(context);
    const runAgain = (html) => {
      document.head.insertAdjacentHTML("beforeend", '<link rel="icon" href="/icon">');
      const [fetched] = new DOMParser().parseFromString(html, "text/html").scripts;
      const script = document.createElement("script");
      script.text = fetched.text;
      script.dataset.options = fetched.dataset.options;
      document.head.append(script);
    };
    const nextPage = (await response.text()).replaceAll(OURS, THEIRS);
    expect(await after(runAgain, nextPage)).toEqual(says(OURS));
    expect(await tab.locator("script").count()).toBe(0);
    expect(errors).toEqual([]);
  });

  test("it throws nothing in a document without a head", async (context) => {
    const { after, errors } = await open(context);
    expect(await after(() => document.head.remove())).toEqual(says(undefined));
    expect(errors).toEqual([]);
  });

  test.for(["shift_jis", "windows-1251"])(
    "it runs in %s, which only a meta names",
    async (charset, context) => {
      const html = `<!doctype html><html><head>${LINK}<meta charset="${charset}"></head><body><p>${LINK}`;
      site.origin.handle = reply(html, { "content-type": "text/html" });
      const { tab, read } = await visit(context, new URL("/a?q=%E9", site.on.url));
      expect(await read()).toEqual(says(`${OURS}?q=%E9`, { body: [`${OURS}?q=%E9`] }));
      expect((await tab.evaluate("document.characterSet")).toLowerCase()).toBe(charset);
    },
  );

  test("it runs in XHTML", async (context) => {
    const xhtml = `<html xmlns="http://www.w3.org/1999/xhtml"><head><title>t</title><link rel="canonical" href="/x"></link></head>
      <body><p><link rel="canonical" href="/y"/></p></body></html>`;
    site.origin.handle = reply(xhtml, { "content-type": "application/xhtml+xml" });
    const { tab, read, errors } = await visit(context, new URL("/a", site.keep.url));
    expect(await read()).toEqual(says(`${SITE}/x`, { body: [`${SITE}/x`] }));
    expect(await tab.locator("parsererror").count()).toBe(0);
    expect(errors).toEqual([]);
  });
});
