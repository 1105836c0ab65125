/** The crawler's promises hold in the browser. "Elsewhere" is a second server on loopback. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { HttpClient } from "../../src/cli/fetch/client.ts";
import { decideOn } from "../../src/cli/render/rules.ts";
import { Scope } from "../../src/cli/url/scope.ts";
import { scratch } from "../support/cli.js";
import { page } from "../support/http.js";
import { inBrowser, js, rendering, requestsTo, scripted, startPaths } from "../support/rendering.js";

const CORS = { "access-control-allow-origin": "*" };
const robots = (rules) => ({ headers: { "content-type": "text/plain" }, body: `User-agent: *\n${rules}` });
const redirect = (location) => ({ status: 302, headers: { location } });

inBrowser("in the browser", () => {
  test("a script that was turned away once is asked for again by the next page", async () => {
    const answers = [{ status: 429 }, js('document.title = "loaded"')];
    const elsewhere = await startPaths({ "/lib.js": () => answers.shift() });
    const load = await rendering(
      await startPaths({ "/": scripted("", `<script src="${elsewhere.url}/lib.js"></script>`) }),
    );
    expect((await load("/")).partlyRendered).toContain("answers 429");
    expect((await load("/")).partlyRendered).toBeUndefined();
  });

  test("an archive answers a page's GET requests on the given host, and the rest stay live", async () => {
    const other = await startPaths({ "/lib.js": js("") });
    const script = `fetch("/api").then((answer) => answer.text()).then(title); fetch("/log", { method: "POST" })`;
    const site = await startPaths({
      "/": {
        headers: { "set-cookie": "id=1" },
        body: scripted(script, `<script src="${other.url}/lib.js"></script>`),
      },
      "/api": (_, { headers }) => `for ${headers.cookie}`,
    });
    const options = { archive: join(scratch(), "crawl.warc.gz"), allowPost: true };
    for (const _run of [1, 2]) expect((await (await rendering(site, options))("/")).title).toBe("for id=1");
    expect(requestsTo(site).filter((request) => request !== "GET /")).toEqual([
      "GET /api",
      "POST /log",
      "POST /log",
    ]);
    expect(requestsTo(other)).toEqual(["GET /lib.js", "GET /lib.js"]);
  });

  test("scripts load from elsewhere, and --header stays with the given host through redirects", async () => {
    const elsewhere = await startPaths({
      "/v2/lib.js": js('export { word } from "./word.js"', CORS),
      "/v2/word.js": js('export const word = "far"', CORS),
      "/back.js": () => redirect(`${site.url}/home.js`),
    });
    const site = await startPaths({
      "/": {
        headers: { "set-cookie": "session=secret" },
        body: page(`<script src="${elsewhere.url}/back.js"></script>
          <script type="module">import { word } from "/lib.js"; document.title = word + home</script>`),
      },
      "/lib.js": redirect(`${elsewhere.url}/v2/lib.js`),
      "/home.js": js('var home = " and near"'),
    });
    const header = ["Authorization: Bearer secret", "Cookie: session=secret", "User-Agent: secret"];
    const read = await (await rendering(site, { header }))("/");
    expect([read.title, read.partlyRendered]).toEqual(["far and near", undefined]);
    expect(elsewhere.requests).toHaveLength(3);
    expect(elsewhere.requests.flatMap(({ rawHeaders }) => rawHeaders).join()).not.toContain("secret");
    expect(new Set(site.requests.map(({ headers }) => headers.authorization))).toEqual(
      new Set(["Bearer secret"]),
    );
  });

  test("nothing takes another way out", async () => {
    const elsewhere = await startPaths({});
    const contacts = [];
    elsewhere.server.on("connection", () => contacts.push("tcp"));
    const udp = createSocket("udp4").on("message", () => contacts.push("udp"));
    await once(udp.bind(0, "127.0.0.1"), "listening");
    onTestFinished(() => udp.close());
    const away = elsewhere.url;
    const posts = `fetch("${away}/post", { method: "POST" }); fetch("/post", { method: "POST" }); new WebSocket("ws://${elsewhere.host}/");`;
    const site = await startPaths({
      "/": scripted(
        `${posts}
        navigator.sendBeacon("${away}/beacon", "x");
        fetch("${away}/kept", { method: "POST", keepalive: true });
        addEventListener("pagehide", () => navigator.sendBeacon("${away}/bye", "x"));
        new Worker("/worker.js"); new SharedWorker("/shared.js");
        navigator.serviceWorker.register("/service.js");
        new EventSource("${away}/events");
        open("${away}/popup");
        const peer = new RTCPeerConnection({ iceServers: [
          { urls: "stun:127.0.0.1:${udp.address().port}" },
          { urls: "turn:${elsewhere.host}?transport=tcp", username: "a", credential: "b" },
        ] });
        peer.createDataChannel("x"); peer.setLocalDescription();
        document.forms[0].submit();
        fetch("/slow").then(() => title("ran"))`,
        `<link rel="preconnect" href="${away}"><link rel="prefetch" href="${away}/prefetch"><link rel="prefetch" href="/next">
        <script type="speculationrules">{"prefetch":[{"urls":["/next","${away}/next"]}],"prerender":[{"urls":["/next"]}]}</script>`,
        `<iframe src="${away}/frame"></iframe><iframe src="/frame-away"></iframe><object data="${away}/object"></object>
        <iframe sandbox="allow-scripts" srcdoc='<script>${posts}</script>'></iframe>
        <iframe name="f"></iframe><form method="post" action="/form" target="f"></form>`,
      ),
      "/frame-away": redirect(`${away}/frame`),
      "/worker.js": js(posts),
      "/shared.js": js(posts),
      "/service.js": js(posts),
      "/slow": () => new Promise((resolve) => setTimeout(resolve, 1000, "")),
      "/leaves": scripted(`location = "${away}/page"`),
      "/submits": scripted("document.forms[0].submit()", "", '<form method="post" action="/form"></form>'),
    });
    const load = await rendering(site);
    const [read, leaves, submits] = await Promise.all(["/", "/leaves", "/submits"].map(load));
    expect([read.title, read.partlyRendered]).toEqual(["ran", expect.stringContaining("was blocked")]);
    expect([leaves.redirect, leaves.partlyRendered]).toEqual([
      `${away}/page`,
      expect.stringContaining("another host"),
    ]);
    expect(submits.partlyRendered).toBe("a form to /form was blocked");
    expect(contacts).toEqual([]);
    expect(requestsTo(site)).toEqual(
      ["/", "/frame-away", "/leaves", "/shared.js", "/slow", "/submits", "/worker.js"].map(
        (path) => `GET ${path}`,
      ),
    );
  });

  test("images, media, fonts, beacons and analytics are not fetched, and not missed", async () => {
    const site = await startPaths({
      "/": scripted(
        'navigator.sendBeacon("/beacon"); fetch("/next", { headers: { "next-router-prefetch": "1" } })',
        `<link rel="icon" href="/icon"><link rel="stylesheet" href="/style.css"><script src="/stats/matomo.js"></script>`,
        '<p>x</p><img src="/picture"><video src="/film" autoplay></video>',
      ),
      "/style.css": {
        headers: { "content-type": "text/css" },
        body: "@font-face { font-family: f; src: url(/font) } p { font-family: f; background: url(/tile) }",
      },
    });
    expect((await (await rendering(site))("/")).partlyRendered).toBeUndefined();
    expect(requestsTo(site)).toEqual(["GET /", "GET /style.css"]);
  });

  test("a POST is blocked and listed, and --allow-post lets only a script's POST through", async () => {
    const echo = async (_, request) => ({ headers: CORS, body: await text(request) });
    const elsewhere = await startPaths({ "/api": echo });
    const site = await startPaths({
      "/": scripted(`const ask = (url) =>
          fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body: "é" }).then((r) => r.text());
        Promise.all([ask("/api"), ask("${elsewhere.url}/api")]).then((words) => title(words.join()))`),
      "/others": scripted('fetch("/api", { method: "DELETE" }); navigator.sendBeacon("/api")'),
      "/api": echo,
    });
    const blocked = await (await rendering(site))("/");
    expect(blocked.partlyRendered).toContain("a POST to /api was blocked (see --allow-post)");
    expect([requestsTo(site), requestsTo(elsewhere)]).toEqual([["GET /"], []]);

    const load = await rendering(site, { allowPost: true });
    const allowed = await load("/");
    expect([allowed.title, allowed.partlyRendered]).toEqual(["é,é", undefined]);
    expect((await load("/others")).partlyRendered).toBe("a DELETE to /api was blocked");
    expect(requestsTo(site)).toEqual(["GET /", "GET /", "GET /others", "POST /api"]);
    expect(requestsTo(elsewhere)).toEqual(["POST /api"]);
  });

  test("robots.txt, --skip and the rule for unsafe URLs apply to a page's requests, behind a redirect too", async () => {
    const site = await startPaths({
      "/robots.txt": robots("Disallow: /private"),
      "/": scripted('fetch("/hop"); fetch("/admin/x")', "", '<p>x</p><iframe src="/logout"></iframe>'),
      "/hop": redirect("/private"),
    });
    const { partlyRendered } = await (await rendering(site, { skip: ["/admin/*"] }))("/");
    expect(partlyRendered.split("; ").sort()).toEqual([
      '/admin/x was blocked, as it matches --skip "/admin/*"',
      "/logout was blocked, as it looks as if it logs out",
      "/private was blocked, as robots.txt forbids it",
    ]);
    expect(requestsTo(site)).toEqual(["GET /", "GET /hop"]);
  });

  test("a page's requests keep Crawl-delay, which does not count against its timeout", async () => {
    const times = [];
    const site = await startPaths({
      "/robots.txt": robots("Crawl-delay: 1"),
      "/": scripted('Promise.all([1, 2, 3, 4, 5].map((n) => fetch("/data?" + n))).then(() => title("all"))'),
      "/data": () => String(times.push(Date.now())),
    });
    const read = await (await rendering(site, { timeout: 3 }))("/");
    expect([read.title, read.partlyRendered]).toEqual(["all", undefined]);
    expect(times.at(-1) - times[0]).toBeGreaterThan(3000);
  });

  test("no more requests reach the host at a time than --concurrency", async () => {
    let [open, most] = [0, 0];
    const site = await startPaths({
      "/": page([1, 2, 3, 4, 5, 6].map((n) => `<script async src="/a.js?${n}"></script>`).join("")),
      "/a.js": async () => {
        most = Math.max(most, ++open);
        await new Promise((resolve) => setTimeout(resolve, 100));
        open--;
        return js("");
      },
    });
    await (await rendering(site, { concurrency: 2 }))("/");
    expect([most, site.requests.length]).toEqual([2, 8]);
  });

  test("the public site's files are looked for on the given host", async () => {
    const live = await startPaths({});
    const site = await startPaths({
      "/": page(`<script type="module" src="${live.url}/app.js"></script>`),
      "/app.js": js('document.title = "staged"'),
    });
    expect((await (await rendering(site, { publicSite: live.url }))("/")).title).toBe("staged");
    expect(live.requests).toEqual([]);
  });
});

test.for([
  { url: "https://cdn.example.net/app.js", action: "fetch" },
  { url: "https://www.googletagmanager.com/a.js", action: "drop" },
  { url: "https://not-doubleclick.net/a.js", action: "fetch" },
  { url: "https://example.com/cdn-cgi/rum?", action: "drop" },
  { url: "http://localhost:3000/app.js", action: "block" },
  { url: "http://192.168.1.1/app.js", action: "block" },
])("the ruling on a public page's script $url is to $action it", ({ url, action }) => {
  const scope = new Scope(new URL("https://example.com"));
  const client = new HttpClient(scope, { timeout: 1, maxSize: 1 }, new AbortController().signal);
  expect(decideOn({ url, method: "GET", type: "Script", headers: {} }, client, false).action).toBe(action);
});
