/** Duplicates as sets, each under its likely original. */
import { expect, test } from "vitest";
import { audit, xml } from "../support/audits.js";
import { scratch } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { article, canonical, framed, links, startPages } from "../support/sites.js";

function pages(origin) {
  const page = (path, topic, lang = "en", more = "") => [
    path,
    framed(article(topic) + more, canonical(origin + path)).replace("<html>", `<html lang="${lang}">`),
  ];
  return Object.fromEntries([
    ["/sitemap.xml", xml("urlset", "url", [`${origin}/listed/long`])],
    page("/l", "listed"),
    page("/listed/long", "listed"),
    page("/en/page", "língua", "pt-BR"),
    page("/pt-br/page", "língua", "pt-BR"),
    page("/da/page", "língua", "pt-BR"),
    page("/x", "linked"),
    page("/linked", "linked"),
    page("/plain", "plain"),
    page("/plain?ref=menu", "plain"),
    page("/other", "other", "en", links(["/linked", "/plain?ref=menu"])),
    ["/bare", framed(article("bare"))],
    ["/bare/print", framed(article("bare"))],
    [
      "/joined",
      framed(article("other") + links(["/linked", "/plain?ref=menu"]), canonical(`${origin}/other`)),
    ],
  ]);
}

test("each set names its original, and why", async () => {
  const site = await startPages(pages);
  const { duplicates, findings } = (await audit(site)).json;
  const path = (url) => url.replace(site.url, "");
  expect(duplicates.map(({ original, why, urls }) => [path(original), why, urls.map(path)])).toEqual([
    ["/pt-br/page", "its lang fits its path", ["/pt-br/page", "/da/page", "/en/page"]],
    ["/bare", "it is not a print, AMP, mobile or embed view", ["/bare", "/bare/print"]],
    ["/linked", "most links lead to it", ["/linked", "/x"]],
    ["/listed/long", "the sitemap lists it", ["/listed/long", "/l"]],
    ["/plain", "it has the fewest parameters", ["/plain", "/plain?ref=menu"]],
  ]);
  const rows = findings.filter(({ code }) => code === "duplicate-content");
  expect([rows.length, rows[0].message]).toEqual([
    9,
    expect.stringContaining(`same content as ${site.url}/pt-br/page`),
  ]);
});

test("the terminal gives one broken template one line, and its explanation once", async () => {
  const site = await startPages((origin) =>
    Object.fromEntries(
      Array.from({ length: 60 }, (_, n) => [
        `/products/${n}`,
        framed(article(`${n}`), canonical(`${origin}/`)),
      ]),
    ),
  );
  const { stdout } = await inProcess(scratch(), ["audit", site.url]);
  expect(stdout).toMatch(/^ +60 {2}\/products\/\*\n +\/products\/0 {2}names \/$/m);
  expect([stdout.match(/Make the page its own canonical/g).length, stdout.split("\n").length < 12]).toEqual([
    1,
    true,
  ]);
});
