/** `inspect` with a page's canonical, and with its scripts. */
import { expect, test } from "vitest";
import { audit, NOINDEX, SHELL } from "../support/audits.js";
import { openTab } from "../support/browser.js";
import { cli, scratch } from "../support/cli.js";
import { article, canonical, framed, links, startPages, summary } from "../support/sites.js";

const inspect = (site, path, ...args) => cli(scratch(), ["inspect", site.url + path, ...args]);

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
    "/guest": framed(article("guest"), canonical("https://partner.example.org/guest")),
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
  ["/app", ["needs-rendering"]],
])("%s has %j", async ([path, codes]) => {
  const site = await startPages(pages);
  const { code, json } = await inspect(site, path, "--json");
  expect([code, json.findings.map((finding) => finding.code)]).toEqual([Math.sign(codes.length), codes]);
  expect(site.asked()).not.toContain("/secret");
});

test("a canonical that was not fetched is not called sound", async () => {
  const { json } = await inspect(await startPages(pages), "/guest", "--json");
  expect([json.target, json.verdict]).toEqual([
    null,
    expect.stringMatching(/^not fully checked.*another host/),
  ]);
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
