/** The sitemaps that the crawler reads, and those that it cannot. */
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gatherSite } from "../../src/cli/gather/gather-site.ts";
import { crawled, served, skips } from "../support/crawled.js";
import { page } from "../support/http.js";
import { startPages } from "../support/sites.js";

const urlset = (...urls) =>
  `<?xml version="1.0"?><urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join("")}</urlset>`;

const startWith = (files) =>
  startPages(
    (origin) => ({ "/robots.txt": `Sitemap: ${origin}/map`, "/a": page(), "/b": page(), ...files(origin) }),
    () => false,
  );

test.each([
  [
    "RSS",
    (origin) => `<rss><channel><link>${origin}/b</link><item><link>${origin}/a</link></item></channel></rss>`,
  ],
  ["RSS 1.0", (origin) => `<rdf:RDF><item><link><![CDATA[${origin}/a]]></link></item></rdf:RDF>`],
  [
    "Atom",
    (origin) =>
      `<feed><link href="${origin}/b"/><entry><link rel="replies" href="${origin}/b"/><link href="${origin}/a"/></entry></feed>`,
  ],
  [
    "XML behind a notice in HTML",
    (origin) => `<br />\n<b>Notice</b>: a < b in <b>x.php</b><br>\n${urlset(`${origin}/a`)}`,
  ],
  ["XML behind a notice in text", (origin) => `Warning: see ${origin}/b\n${urlset(`${origin}/a`)}`],
  ["UTF-16", (origin) => Buffer.from(`\ufeff${urlset(`${origin}/a`)}`, "utf16le")],
  ["gzipped text", (origin) => gzipSync(`\ufeff${origin}/a\r\n`)],
])("%s is read", async (_, bodyOf) => {
  const crawl = await crawled(await startWith((origin) => ({ "/map": { body: bodyOf(origin) } })));
  expect([served(crawl), crawl.sitemaps.problems]).toEqual([["/", "/a"], []]);
});

test.each([
  [{ status: 502 }, "it answers 502"],
  [{ status: 404 }, "it answers 404"],
  [{ status: 301, headers: { location: "/map" } }, "it redirects to"],
  [page("", "Not found"), "it is not a sitemap"],
  [page("", "<!-- <rdf:RDF><rdf:Description/></rdf:RDF> -->"), "it is not a sitemap"],
  ["", "it is not a sitemap"],
  [urlset("https://example.org/a"), "it lists only other hosts, such as https://example.org/a"],
])("a sitemap that is %j is a problem", async (answer, why) => {
  const site = await startWith(() => ({ "/map": answer }));
  const crawl = await crawled(site);
  expect(crawl.sitemaps.problems).toEqual([
    { url: `${site.url}/map`, why: expect.stringContaining(why), namedBy: `${site.url}/robots.txt` },
  ]);
  expect(skips(crawl)).toEqual({ "/map": "failure sitemap" });
});

test("an index names its broken part, and the rest is read", async () => {
  const site = await startWith((origin) => ({
    "/map": `<sitemapindex>${["gone", "empty", "good", "map"].map((name) => `<sitemap><loc>${origin}/${name}</loc></sitemap>`).join("")}</sitemapindex>`,
    "/empty": urlset(),
    "/good": urlset(`${origin}/a`),
  }));
  const crawl = await crawled(site);
  expect([served(crawl), crawl.sitemaps.problems]).toMatchObject([
    ["/", "/a"],
    [{ url: `${site.url}/gone`, namedBy: `${site.url}/map` }],
  ]);
});

test("a /sitemap.xml that nothing names may be missing", async () => {
  const crawl = await crawled(await startWith(() => ({ "/robots.txt": "", "/sitemap.xml": page() })));
  expect([crawl.sitemaps.problems, skips(crawl)]).toEqual([[], {}]);
});

test("a /sitemap.xml that nothing names is listed if it fails", async () => {
  const crawl = await crawled(
    await startWith(() => ({ "/robots.txt": "", "/sitemap.xml": { status: 502 } })),
  );
  expect([crawl.sitemaps.problems, skips(crawl)]).toEqual([[], { "/sitemap.xml": "failure sitemap" }]);
});

test.each(["", "<br />\n<b>Fatal error</b>: out of memory"])(
  "XML that breaks off is told, and read so far %j",
  async (end) => {
    const site = await startWith((origin) => ({ "/map": urlset(`${origin}/a`).replace("</urlset>", end) }));
    const crawl = await crawled(site);
    expect([served(crawl), crawl.sitemaps.problems]).toMatchObject([
      ["/", "/a"],
      [{ why: "its XML breaks off after 1 URL" }],
    ]);
  },
);

test.each(["\n<!-- cached -->", "<br />\n<b>Notice</b>: late<br>"])(
  "XML with %j behind it is whole",
  async (end) => {
    const site = await startWith((origin) => ({ "/map": urlset(`${origin}/a`) + end }));
    expect((await crawled(site)).sitemaps.problems).toEqual([]);
  },
);

test("what a sitemap lists on another host is listed as skipped", async () => {
  const site = await startWith((origin) => ({ "/map": urlset(`${origin}/a`, "https://example.org/b") }));
  expect(skips(await crawled(site))).toEqual({ "https://example.org/b": "rule other-host" });
});

test("listed URLs that robots.txt forbids, even to Google alone, are reported", async () => {
  const site = await startWith((origin) => ({
    "/robots.txt": `User-agent: *\nDisallow: /a\n\nUser-agent: Googlebot\nDisallow: /b\nSitemap: ${origin}/map`,
    "/map": urlset(`${origin}/`, `${origin}/a`, `${origin}/b`),
  }));
  const crawl = await crawled(site);
  expect([[...(await gatherSite(crawl)).blocked], skips(crawl)]).toEqual([
    [`${site.url}/a`, `${site.url}/b`],
    { "/a": "rule robots" },
  ]);
});

test("a robots.txt and a sitemap in Latin-1 are read", async () => {
  const latin1 = (text) => ({ body: Buffer.from(text, "latin1") });
  const site = await startWith((origin) => ({
    "/robots.txt": latin1(`User-agent: *\nDisallow: /thé\nSitemap: ${origin}/map`),
    "/map": latin1(urlset(`${origin}/thé`)),
  }));
  expect(skips(await crawled(site))).toEqual({ "/th%C3%A9": "rule robots" });
});

test("entries that have hreflang links are known", async () => {
  const site = await startWith((origin) => ({
    "/map": `<urlset><url><xhtml:link rel="alternate" hreflang="de" href="${origin}/de"/><loc>${origin}/a</loc></url><url><loc>${origin}/b</loc></url></urlset>`,
  }));
  expect([...(await crawled(site)).sitemaps.withHreflang]).toEqual([`${site.url}/a`]);
});
