/** `inspect` with a page's canonical, and with its scripts. */
import { expect, test } from "vitest";
import { audit, NOINDEX, preview, SHELL } from "../support/audits.js";
import { openTab } from "../support/browser.js";
import { cli, scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages, startSite, summary } from "../support/sites.js";

const inspect = (site, path, ...args) => inProcess(scratch(), ["inspect", site.url + path, ...args]);

function pages(origin) {
  const to = (content, path, more = "") =>
    framed(content + links(["/about", "/contact"]), canonical(origin + path) + more);
  return {
    "/robots.txt": "User-agent: *\nDisallow: /secret",
    "/about": to(article("about"), "/about"),
    "/contact": to(article("contact"), "/contact"),
    "/article": to(article("article"), "/"),
    "/shirt": to(article("shirt", 120), "/shirt"),
    "/shirt?ref=a": to(article("shirt", 120), "/shirt"),
    "/shirt?colour=red": to(`${article("shirt", 120)}<p>Now shown in deep crimson red</p>`, "/shirt"),
    "/to-gone": to(article("a"), "/gone"),
    "/to-secret": to(article("a"), "/secret"),
    "/to-moved": to(article("a"), "/moved"),
    "/moved": { status: 301, headers: { location: "/" } },
    "/to-hidden": to(article("hidden"), "/hidden"),
    "/hidden": to(article("hidden"), "/hidden", NOINDEX),
    "/to-copy": to(article("shirt", 120), "/shirt?ref=a"),
    "/sale?utm_source=a": to(article("sale"), "/sale?utm_source=a"),
    "/ping": { status: 302, headers: { location: "/pong" } },
    "/pong": { status: 302, headers: { location: "/ping" } },
    "/client": framed(article("client"), canonical("https://partner.example.org/client")),
    "/app": SHELL.replace("</head>", `${canonical(`${origin}/app`)}</head>`),
  };
}

test.for([
  ["/article", ["different-content"]],
  ["/shirt?ref=a", []],
  ["/shirt?colour=red", []],
  ["/to-gone", ["target-error"]],
  ["/to-secret", ["target-blocked"]],
  ["/to-moved", ["target-redirects"]],
  ["/to-hidden", ["target-noindex"]],
  ["/to-copy", ["chain"]],
  ["/sale?utm_source=a", ["tracking-kept"]],
  ["/app", ["needs-rendering"]],
])("%s has %j", async ([path, codes]) => {
  const site = await startPages(pages);
  const { code, json } = await inspect(site, path, "--json");
  expect([code, json.findings.map((finding) => finding.code)]).toEqual([Math.sign(codes.length), codes]);
  expect(site.asked()).not.toContain("/secret");
});

test("a canonical that was not fetched is not called sound", async () => {
  const { json } = await inspect(await startPages(pages), "/client", "--json");
  expect([json.target, json.verdict]).toEqual([
    null,
    expect.stringMatching(/^not fully checked.*another host/),
  ]);
});

test("Ctrl-C while the page loads is no failure of the site", async () => {
  let child;
  const site = await startSite(() => new Promise(() => child.kill("SIGINT")));
  const onStart = (started) => {
    child = started;
  };
  const { code, stderr } = await cli(scratch(), ["inspect", site.url], { onStart });
  expect([code, stderr]).toEqual([2, expect.stringContaining("Interrupted before")]);
});

test("a redirect loop is called one", async () => {
  const { code, stderr } = await inspect(await startPages(pages), "/ping");
  expect([code, stderr]).toEqual([2, expect.stringContaining("makes a loop")]);
});

test("--render: sync_rendered fixes a link that is written back, and a streamed one", {
  timeout: 120_000,
}, async (context) => {
  await openTab(context);
  const next = "<script>self.__next_f = []</script>";
  const theirs = canonical("https://example.com/theirs");
  const site = await startPages(() => ({
    "/back": framed(
      `${article("back")}<script>document.head.insertAdjacentHTML("beforeend", '${theirs}')</script>`,
      theirs,
    ),
    "/streamed": framed(article("streamed") + next).replace("</body>", `<div hidden>${theirs}</div></body>`),
  }));
  const { json } = await preview(site, "", ["--render"]);
  expect(summary(json, site)).toEqual([
    "changed-by-script /back",
    "conflicting /back",
    "outside-head /streamed",
  ]);
  expect(json.findings[1].message).toMatch(/writes it back.*`sync_rendered = true`/);
  expect((await preview(site, "sync_rendered = true", ["--render"])).json.findings).toEqual([]);
});

test("--render shows both heads, and finds what scripts changed", { timeout: 120_000 }, async (context) => {
  await openTab(context);
  const add = (markup) =>
    `<script>document.head.insertAdjacentHTML("beforeend", ${JSON.stringify(markup)})</script>`;
  const site = await startPages((origin) => ({
    "/doubled": framed(article("doubled") + add(canonical(`${origin}/`)), canonical(`${origin}/doubled`)),
    "/late-noindex": framed(article("late") + add(NOINDEX), canonical(`${origin}/late-noindex`)),
    "/steady": framed(article("steady") + add('<meta name="a">'), canonical(`${origin}/steady`)),
  }));
  const { code, stdout } = await inspect(site, "/doubled", "--render");
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/as sent +as rendered\n +canonical +\S+doubled \(in the head\) ≠ \S+doubled/),
  ]);
  expect(stdout).toMatch(/changed-by-script: .*sync_rendered/);
  expect(summary((await audit(site, ["--render"])).json, site)).toEqual([
    "changed-by-script /doubled",
    "changed-by-script /late-noindex",
    "conflicting /doubled",
  ]);
});
