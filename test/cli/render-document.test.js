/** What is read of a page in the browser, and what a page that misbehaves costs. */
import { expect, test } from "vitest";
import { SHELL } from "../support/audits.js";
import { page } from "../support/http.js";
import { inBrowser, js, rendering, requestsTo, scripted, startPaths } from "../support/rendering.js";
import { canonical } from "../support/sites.js";

const places = ({ links }) => links.map(({ place, href }) => `${place} ${href}`);

inBrowser("the rendered document", () => {
  test("gives the canonicals, robots and links, and keeps the head as sent beside them", async () => {
    const site = await startPaths({
      "/": {
        headers: { link: '</header>; rel="canonical"' },
        body: scripted(
          `document.querySelector("link").href = "/new";
          document.head.insertAdjacentHTML("beforeend", '<meta name="robots" content="noindex">');
          document.querySelector("p").attachShadow({ mode: "closed" }).innerHTML = '<a href="/in-shadow">x</a>'`,
          canonical("/old"),
        ),
      },
    });
    const read = await (await rendering(site))("/");
    expect(places(read)).toEqual(["header /header", "head /new"]);
    expect(places(read.sent)).toEqual(["header /header", "head /old"]);
    expect([read.sent.noindex, read.noindex]).toEqual([false, true]);
    expect(read.signals.headCanonicals).toEqual(["/old"]);
    expect(read.found).toEqual([`${site.url}/in-shadow`]);
    expect(read.partlyRendered).toBeUndefined();
    expect(requestsTo(site)).toEqual(["GET /"]);
  });

  test("leaves each link where its script put it", async () => {
    const site = await startPaths({
      "/": scripted(
        `document.head.prepend(document.createElement("div"), "text");
        canonical("/late");
        document.body.insertAdjacentHTML("afterbegin", '${canonical("/body")}');
        JSON.stringify = Array.from = document.querySelectorAll = null`,
        `<template>${canonical("/template")}</template><noscript>${canonical("/noscript")}</noscript>`,
      ),
    });
    expect(places(await (await rendering(site))("/"))).toEqual(["head /late", "body /body"]);
  });

  test("waits for timers, frames, slow answers and workers, in any order", async () => {
    const site = await startPaths({
      "/": scripted(`setTimeout(async () => {
        const first = await (await fetch("/slow")).text();
        requestAnimationFrame(() => setTimeout(() => {
          new Worker("/worker.js").onmessage = ({ data }) => title(first + " " + data);
        }, 300));
      }, 4000)`),
      "/slow": () => new Promise((resolve) => setTimeout(resolve, 400, "slow")),
      "/worker.js": js('fetch("/data").then((answer) => answer.text()).then(postMessage)'),
      "/data": "worker",
    });
    const read = await (await rendering(site))("/");
    expect([read.title, read.partlyRendered]).toEqual(["slow worker", undefined]);
  });

  test("is decoded as a browser decodes it, and XHTML is read too", async () => {
    const site = await startPaths({
      "/latin": {
        headers: { "content-type": "text/html; charset=iso-8859-1" },
        body: Buffer.from("<title>café</title><p>x", "latin1"),
      },
      "/xhtml": {
        headers: { "content-type": "application/xhtml+xml" },
        body: '<html xmlns="http://www.w3.org/1999/xhtml"><head><link rel="canonical" href="/x"/><script/></head><body>x</body></html>',
      },
    });
    const load = await rendering(site);
    expect((await load("/latin")).title).toBe("café");
    const xhtml = await load("/xhtml");
    expect([places(xhtml), places(xhtml.sent)]).toEqual([["head /x"], ["head /x"]]);
  });

  test("does not depend on an earlier page, whose scripts are fetched once", async () => {
    const site = await startPaths({
      "/": page("", '<p>x</p><script src="/app.js"></script>'),
      "/app.js": js(`document.title = "seen " + [localStorage.a, sessionStorage.a, document.cookie].join("");
        localStorage.a = sessionStorage.a = document.cookie = "a=1"`),
    });
    const load = await rendering(site);
    expect([(await load("/?1")).title, (await load("/?2")).title]).toEqual(["seen", "seen"]);
    expect(requestsTo(site)).toEqual(["GET /?1", "GET /?2", "GET /app.js"]);
  });

  test("a script's redirect counts as one, but a script that only cleans up the URL does not", async () => {
    const site = await startPaths({
      "/old": page('<script>location.replace("/new#top")</script>'),
      "/tidy": scripted(
        'history.replaceState(null, "", "/tidy"); location.hash = "a"; canonical(location.pathname)',
      ),
      "/later": page(`<meta http-equiv="refresh" content="2; url=/new">${canonical("/later")}`),
    });
    const load = await rendering(site);
    const old = await load("/old");
    expect([old.redirect, old.refreshes, old.content]).toEqual([`${site.url}/new`, true, undefined]);
    for (const path of ["/tidy", "/later"]) {
      const { redirect, partlyRendered, canonical: named, sent } = await load(`${path}?utm_source=a`);
      expect([redirect, partlyRendered, named]).toEqual([undefined, undefined, site.url + path]);
      expect(sent).toBeDefined();
    }
    expect(site.asked()).not.toContain("/new");
  });
});

inBrowser("a page that is not fully rendered says why", () => {
  const cases = [
    { name: "dialog", script: 'alert(1); confirm("2")', why: "a dialog (alert) was dismissed" },
    { name: "pop-up", script: 'open("/popup")', why: "a pop-up was blocked" },
    {
      name: "download",
      script: 'Object.assign(document.createElement("a"), { href: "/file.zip", download: "f" }).click()',
      why: "a download was blocked",
    },
    { name: "ticker", script: "setInterval(() => document.body.append('.'), 50)", why: "keeps changing" },
    {
      name: "poller",
      script: 'setInterval(() => fetch("/poll?" + Math.random()), 50)',
      why: "asking for /poll",
    },
    { name: "failing-call", script: 'fetch("/fails")', why: "/fails answers 500" },
    { name: "broken-call", script: 'fetch("/breaks")', why: "/breaks did not load" },
    {
      name: "event-stream",
      script: 'new EventSource("/events")',
      why: "an event stream from /events was blocked",
    },
    {
      name: "shared-worker",
      script: 'new SharedWorker("/shared.js"); fetch("/slow")',
      why: "a shared worker",
    },
    { name: "reloading", script: "onload = () => location.reload()", why: "it reloads itself" },
  ];

  test("and is read as far as it got", async () => {
    const site = await startPaths({
      ...Object.fromEntries(
        cases.map(({ name, script }) => [`/${name}`, scripted(`${script}; title("read")`)]),
      ),
      "/poll": "",
      "/shared.js": js(""),
      "/slow": () => new Promise((resolve) => setTimeout(resolve, 1000, "")),
      "/fails": { status: 500 },
      "/breaks": (_, request) => request.socket.destroy(),
    });
    const load = await rendering(site);
    const reads = await Promise.all(cases.map(({ name }) => load(`/${name}`)));
    expect(reads.map(({ title, partlyRendered }) => [title, partlyRendered])).toEqual(
      cases.map(({ why }) => ["read", expect.stringContaining(why)]),
    );
    expect(site.asked().filter((path) => /popup|zip/.test(path))).toEqual([]);
    expect(site.asked().filter((path) => path.startsWith("/poll?")).length).toBeLessThanOrEqual(30);
  });

  test("one that hangs or spins costs a timeout, and stands as it was sent if it cannot be read", async () => {
    const site = await startPaths({
      "/spins": scripted("for (;;);", canonical("/sent")),
      "/stalls": page(`<script src="/never"></script>${canonical("/sent")}`),
      "/goes-back": scripted("history.back()", canonical("/sent")),
      "/sound": scripted('title("read")'),
      "/never": () => new Promise(() => {}),
    });
    const load = await rendering(site, { timeout: 4 });
    for (const read of await Promise.all(["/spins", "/stalls", "/goes-back"].map(load))) {
      expect(read.partlyRendered).toBeDefined();
      expect([read.canonical, read.sent]).toEqual([`${site.url}/sent`, undefined]);
    }
    expect((await load("/sound")).title).toBe("read");
  });

  test("a refusal by another host leaves the page partly rendered, and one by the given host does not", async () => {
    const refusal = { status: 401, headers: { "access-control-allow-origin": "*" } };
    const api = await startPaths({ "/private": refusal, "/unshared": "" });
    const site = await startPaths({
      "/refused": scripted(`fetch("${api.url}/private")`),
      "/unshared": scripted(`fetch("${api.url}/unshared")`),
      "/anonymous": scripted('fetch("/me")'),
      "/me": refusal,
    });
    const reads = await Promise.all(["/refused", "/unshared", "/anonymous"].map(await rendering(site)));
    expect(reads.map(({ partlyRendered }) => partlyRendered)).toEqual([
      `${api.url}/private answers 401`,
      `${api.url}/unshared is not shared with this origin (CORS)`,
      undefined,
    ]);
  });

  test("a script that the given host lacks may be what tells pages apart", async () => {
    const site = await startPaths({ "/": scripted('import("/chunk.js").catch(() => {})') });
    expect((await (await rendering(site))("/")).partlyRendered).toBe("/chunk.js answers 404");
  });

  test("a shell that its scripts leave empty is not taken for rendered", async () => {
    const site = await startPaths({ "/": SHELL, "/main.js": js("throw new Error()") });
    expect((await (await rendering(site))("/")).partlyRendered).toBe("its scripts left it empty");
  });
});
