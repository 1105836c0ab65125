/** The reader behind `--urls`: formats, hosts, limits, and the choice of URLs. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Scope } from "../../src/cli/url/scope.ts";
import { isPrivate } from "../../src/cli/url-lists/private.ts";
import { readUrlLists } from "../../src/cli/url-lists/read-url-lists.ts";
import { workbook, zip } from "../support/archives.js";
import { scratch } from "../support/cli.js";

const SITE = "https://example.com";
const STAGING = "http://localhost:3000";
const scope = new Scope(new URL(STAGING), new URL(SITE));

/** Every file has the same kind of name, because only its content may tell the format. */
async function read(contents, options) {
  const files = Object.fromEntries([contents].flat().map((content, n) => [`list${n}`, content]));
  const folder = scratch(files);
  const urls = Object.keys(files).map((name) => join(folder, name));
  const lists = await readUrlLists({ urls, maxPages: 100, ...options }, scope);
  return {
    ...lists,
    paths: lists.urls.map((url) => url.replace(STAGING, "")),
    said: lists.notes.join("\n").replaceAll(join(folder, "/"), ""),
  };
}

const GOOGLEBOT = "Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)";
const FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
const common = (path, { method = "GET", status = 200 } = {}) =>
  `192.0.2.1 - - [31/Jan/2026:10:00:00 +0000] "${method} ${path} HTTP/1.1" ${status} 512`;
const combined = (path, { agent = GOOGLEBOT, referrer = `${SITE}/referrer`, ...rest } = {}) =>
  `${common(path, rest)} "${referrer}" "${agent}"`;
const logpush = (path, fields) =>
  JSON.stringify({
    ClientRequestHost: "example.com",
    ClientRequestMethod: "GET",
    ClientRequestReferer: `${SITE}/referrer`,
    ClientRequestURI: path,
    EdgeResponseStatus: 200,
    ...fields,
  });

const WRITTEN = ["/a?ids=1,2", "/green tea", "/茶"];
const ESCAPED = ["/a?ids=1,2", "/green%20tea", "/%E8%8C%B6"];
const each = (toLine, end = "\n") => WRITTEN.map((path) => toLine(SITE + path, path) + end).join("");
const TABLE = `URL,Last crawled\n${each((url) => `"${url}",2026-01-31`)}`;
const LOG = ESCAPED.map((path) => combined(path)).join("\n");
const METADATA = [
  ["Property", "Value"],
  ["Issue", "Duplicate"],
  ["Sitemap", `${SITE}/sitemap.xml`],
];

test.each([
  { format: "lines", content: each((url) => url), said: "list0 is a list of 3 URLs." },
  {
    format: "paths with CRLF and comments",
    content: `\ufeff# old\r\n\r\n${each((_, path) => ` ${path} # x`, "\r\n")}`,
  },
  { format: "one quoted column", content: `"URL"\n${each((url) => `"${url}"`)}` },
  { format: "lines under a title with a comma", content: `Old URLs, January\n${each((url) => url)}` },
  { format: "lines below other lines", content: `about\nshop\n${each((url) => url)}`, said: "below 2 lines" },
  { format: "lines copied from right-to-left text", content: each((url) => `\u200e${url}`) },
  { format: "lines without a scheme", content: each((_, path) => `www.example.com${path}`) },
  { format: "Search Console's table", content: TABLE, said: 'a table with 3 URLs in the column "URL"' },
  {
    format: "a table with semicolons in its cells",
    content: `Page,Type\n${each((url) => `${url.includes(",") ? `"${url}"` : url},text/html; charset=utf-8`)}`,
  },
  { format: "a table without quotes", content: TABLE.replaceAll('"', "") },
  { format: "a table without its header", content: TABLE.replace(/.*\n/, ""), said: "in column 1" },
  {
    format: "a table in Japanese",
    content: `上位のページ,クリック数,CTR\n${each((url) => `"${url}",7,3.5%`)}`,
  },
  {
    format: "a table from German Excel",
    content: `Seite;Zuletzt gecrawlt\r\n${each((url) => `${url};31.01.2026`, "\r\n")}`,
  },
  {
    format: "UTF-16 with tabs",
    content: Buffer.from(`\ufeffDate\tPage\n${each((url) => `1\t${url}`)}`, "utf16le"),
  },
  {
    format: "a table with referrers",
    content: `Referrer,Preferred page\n${each((url) => `${SITE}/referrer,"${url}"`)}`,
  },
  {
    format: "Screaming Frog's export",
    content: `\ufeff"Internal - All"\n"Canonical Link Element 1","Address","Content Type","Title 1","URL Encoded Address"\n${each((url) => `"${SITE}/c","${url}","text/html; charset=utf-8","Two\nlines","${SITE}/e"`)}`,
    said: 'the column "Address"',
  },
  {
    format: "a zip archive",
    content: zip({
      "Diagramm.csv": "Datum,Seiten\n2026-01-31,3",
      "Metadaten.csv": METADATA.join("\n"),
      "表.csv": TABLE,
      "__MACOSX/._表.csv": `\0\0\n${SITE}/hidden`,
    }),
    said: "list0 (表.csv) is a table",
  },
  {
    // In Shift JIS, the second byte of 表 is a backslash.
    format: "a zip archive from Japanese Windows",
    content: Buffer.from(
      zip({ "NAME.csv": TABLE }).toString("latin1").replaceAll("NAME", "\x95\\\x95\\"),
      "latin1",
    ),
    said: "list0 (file 1) is a table",
  },
  {
    format: "a zip archive whose metadata is one row",
    content: zip({ "Table.csv": TABLE, "Metadata.csv": `Property,Value\nSitemap,${SITE}/sitemap.xml` }),
  },
  {
    format: "a workbook",
    content: workbook({
      Chart: [
        ["Date", "Pages"],
        [46053, 3],
      ],
      Table: [["URL", "Last crawled"], ...WRITTEN.map((path) => [SITE + path, 46053])],
      Metadata: METADATA,
    }),
    said: "list0 (sheet Table) is a table with 3 URLs",
  },
  { format: "a combined log", content: LOG, said: "3 page requests by search crawlers only" },
  { format: "a log in gzip", content: gzipSync(LOG) },
  { format: "a log in a zip archive", content: zip({ "a.log.gz": gzipSync(LOG), "read me": "Logs" }) },
  { format: "a log with escaped bytes", content: LOG.replace("%E8%8C%B6", "\\xE8\\x8C\\xB6") },
  {
    format: "a common log",
    content: ESCAPED.map((path) => common(path)).join("\r\n"),
    said: "without user agents",
  },
  { format: "Logpush", content: ESCAPED.map((path) => logpush(path)).join("\n"), said: "Cloudflare Logpush" },
])("$format", async ({ content, said = "3 different URLs" }) => {
  const lists = await read(content);
  expect(lists.paths.toSorted()).toEqual(ESCAPED.toSorted());
  expect(lists.said).toContain(said);
});

test("a comma in every line does not make a table, but is pointed out", async () => {
  const { paths, said } = await read("/map/52.1,13.4\n/story,7,a.html");
  expect(paths).toEqual(["/map/52.1,13.4", "/story,7,a.html"]);
  expect(said).toContain("If the file has columns, add a header.");
});

test("a URL's own comma is kept in a table of one row without quotes", async () => {
  expect((await read("URL,Last crawled\n/a,b,2026-01-31")).paths).toEqual(["/a,b"]);
});

test("the site's URLs with another scheme or www are looked for on the crawled host, once each, and other hosts are counted", async () => {
  const { paths, said } = await read([
    `${SITE}/a\nhttp://www.example.com/%61#top\n${STAGING}/b\nhttps://ann:pw@example.com/c\n//d\nnonsense`,
    "https://example.com.other.example/x\n//cdn.example.com/x\nhttps://example.com@other.example/x\n/b",
  ]);
  expect(paths.toSorted()).toEqual(["//d", "/a", "/b", "/c"]);
  expect(said).toMatch(/3 lines for hosts other.*cdn\.example\.com/);
  expect(said).toMatch(/1 line without a valid URL.*list0, line 6/);
});

describe("a log", () => {
  const lines = [
    combined("/kept"),
    combined("/cached", { status: 304 }),
    combined("/wiki/File:Tea.png"),
    `example.com:443 ${combined("/manual.pdf")}`,
    `other.example:443 ${combined("/other-site")}`,
    combined("/visitor", { agent: FIREFOX, referrer: "https://example.org/googlebot" }),
    common("/no-agent"),
    combined("/posted", { method: "POST" }),
    combined("/moved", { status: 301 }),
    combined("/app.css?v=1"),
    combined("/confirm?token=hunter2"),
    "2026/01/31 [error] upstream timed out: /confirm?token=hunter2",
  ].join("\n");
  const pages = ["/cached", "/kept", "/manual.pdf", "/wiki/File:Tea.png"];

  test("gives the pages that search crawlers were served, and counts the rest", async () => {
    const { paths, said } = await read(lines);
    expect(paths.toSorted()).toEqual(pages);
    expect(said).toMatch(
      /12 lines.*6 page requests.*1 line in another.*2 lines from visitors.*2 lines with.*1 line for assets/,
    );
    expect(said).toContain("1 line whose URL looks private");
    expect(said).not.toContain("hunter2");
  });

  test("gives every visitor's with --any-agent", async () => {
    const { paths } = await read(lines, { anyAgent: true });
    expect(paths.toSorted()).toEqual([...pages, "/no-agent", "/visitor"].sort());
  });

  test("names the host whatever the server's port and the client's address are", async () => {
    const from = (start, path) => combined(path).replace("192.0.2.1", start);
    const log = [
      from("example.com:8080 2001:db8::1", "/port"),
      from("10.0.0.1 192.0.2.1", "/proxied"),
      from("other.example:443 crawl-1.googlebot.com", "/other-site"),
    ];
    expect((await read(log.join("\n"))).paths).toEqual(["/port", "/proxied"]);
  });

  test("from Logpush is filtered in the same way", async () => {
    const crawled = (path, fields) => logpush(path, { ClientRequestUserAgent: GOOGLEBOT, ...fields });
    const log = [
      crawled("/kept"),
      crawled("/gone", { EdgeResponseStatus: 404 }),
      crawled("/posted", { ClientRequestMethod: "POST" }),
      crawled("/other-site", { ClientRequestHost: "other.example" }),
      crawled("/visitor", { ClientRequestUserAgent: FIREFOX }),
      crawled("/cut-off").slice(0, -9),
    ];
    expect((await read(log.join("\n"))).paths).toEqual(["/kept"]);
  });
});

describe("private URLs", () => {
  const RANDOM = "Zk3xQ9vT1mB7wYp2Lr8D";
  const privateFor = (text) =>
    ["list", "crawler", "visitor"].filter((knownTo) => isPrivate({ text, knownTo }));
  const urls = (text) => text.trim().split(/\s+/);

  test.each(
    urls(`/confirm?token=a /a?accessToken=a /a?x=1;api_key=a /a?X-Amz-Signature=a /a?sig=a /a?user[password]=a
    /a?%74oken=a /login?next=%2Fconfirm%3Ftoken%3Da /a#access_token=a /a?code=${RANDOM} /reset-password/${RANDOM}
    /accounts/reset/MQ/c4x1zq-9f86d081884c7d659a2f/ /verify/482913 /a?tokenValue=a /a?signature_v2=a
    /a?AWSAccessKeyId=a /s/eyJhbGciOi.eyJzdWIi.c2ln`),
  )("%s is private anywhere", (url) => expect(privateFor(url)).toHaveLength(3));

  test.each(
    urls(`/cb?code=7 /wp-login.php?action=rp&key=a /a?order_key=a /a?PHPSESSID=a /a;jsessionid=a /a?sid=${RANDOM}
    /a?to=ann%40example.org /a?code_verifier=a /a?key_id=a`),
  )("%s is private in a log", (url) => expect(privateFor(url)).toEqual(["crawler", "visitor"]));

  test.each(urls(`/d/${RANDOM}/view /o/123e4567-e89b-12d3-a456-426614174000 /a?t=${RANDOM}`))(
    "%s is private unless a search engine knows it",
    (url) => expect(privateFor(url)).toEqual(["visitor"]),
  );

  test.each(
    urls(`/a?keyword=tea /a?country_code=de /a?sortKey=price /a?gclid=${RANDOM} /a?token= /a?sid=12 /@ann /login
    /blog/how-to-reset-a-router/123456 /author/123456 /p/iphone-15-pro-max-256gb-5g /wiki/HowToInstallThisThing
    /docs/auth/oauth2 /2026/01/31/tea https://a1b2c3d4e5f6a7b8.example.com/a`),
  )("%s is public", (url) => expect(privateFor(url)).toEqual([]));
});

describe("with more URLs than --max-pages", () => {
  const many = (length, pathOf) => Array.from({ length }, (_, n) => pathOf(n));

  test("templates and parameters take turns, the most requested first", async () => {
    const listed = [
      ...many(50, (n) => `/p/${n}`),
      "/p/40",
      "/p/40",
      "/p/30",
      "/p/1?sort=a",
      "/p/2?sort=a",
      "/old/a.aspx",
    ];
    const { paths, leftOut, said } = await read(listed.join("\n"), { maxPages: 5 });
    expect([paths, leftOut]).toEqual([["/p/40", "/old/a.aspx", "/p/1?sort=a", "/p/30"], 49]);
    expect(said).toContain("Left out 49 listed URLs, because --max-pages is 5");
  });

  test("the start URL takes one place, whether it is listed or not", async () => {
    expect(await read("/a\n/b", { maxPages: 2 })).toMatchObject({ paths: ["/a"], leftOut: 1 });
    expect(await read("/a\n/", { maxPages: 2 })).toMatchObject({ paths: ["/", "/a"], leftOut: 0 });
  });

  test("URLs that the crawl will refuse take no room, and come last", async () => {
    const { paths, leftOut } = await read("/logout\n/admin/a\n/a\n/b\n/c", {
      maxPages: 3,
      skip: ["/admin/*"],
    });
    expect([paths, leftOut]).toEqual([["/a", "/b", "/logout", "/admin/a"], 1]);
  });

  test("a late rare template and a late popular URL are found among more URLs than are kept", async () => {
    const log = many(160_000, (n) => (n > 120_000 && n % 1000 === 0 ? "/p/popular" : `/p/${n}`));
    log[70_000] = "/old/a.aspx";
    const { paths, leftOut, said } = await read(log.map((path) => common(path)).join("\n"), { maxPages: 3 });
    expect(paths).toEqual(["/p/popular", "/old/a.aspx"]);
    expect(leftOut).toBeGreaterThan(159_000);
    expect(leftOut).toBeLessThanOrEqual(159_960);
    expect(said).toContain("Left out at least");
  });
});

const megabytes = (number, text) =>
  Buffer.concat(Array(number).fill(gzipSync(text.repeat(2 ** 20 / text.length))));

test.each([
  { file: "that is empty", content: "", says: "has no URLs" },
  { file: "of dates", content: "Date,Pages\n2026-01-31,3", says: "has no URLs" },
  {
    file: "with only metadata",
    content: zip({ a: METADATA.join("\n"), b: "URL,Last crawled" }),
    says: "has no URLs",
  },
  { file: "of another site", content: "https://other.example/a?token=hunter2", says: "name it with --site" },
  { file: "without crawlers", content: combined("/a", { agent: FIREFOX }), says: "--any-agent" },
  { file: "of private URLs", content: "/a?token=hunter2", says: "looks private" },
  {
    file: "in a code page",
    content: Buffer.from("/a\n/\xe9?token=hunter2", "latin1"),
    says: "line 2 is not utf-8",
  },
  {
    file: "with an open quote",
    content: `${TABLE}"/a?token=hunter2,1\n/b,1`,
    says: "line 5: a quote is not closed",
  },
  {
    file: "from Logpush without statuses",
    content: logpush("/a", { EdgeResponseStatus: undefined }),
    says: "without EdgeResponseStatus",
  },
  { file: "from CloudFront", content: "#Fields: date cs-uri-stem\n2026-01-31\t/a", says: "W3C log" },
  { file: "from old Excel", content: Buffer.from("d0cf11e0a1b11ae1", "hex"), says: "Save it as .xlsx" },
  { file: "in gzip that is cut off", content: gzipSync(LOG).subarray(0, -9), says: "cannot be unpacked" },
  { file: "in zip that is cut off", content: zip({ a: TABLE }).subarray(0, -9), says: "cannot be unpacked" },
  { file: "in zip that is too large", content: zip({ a: TABLE }, 2 ** 30), says: "over 200 MB" },
  { file: "in zip that hides its size", content: zip({ a: TABLE }, 10), says: "cannot be unpacked" },
  { file: "in gzip that is too large", content: megabytes(201, "/abcdef\n"), says: "over 200 MB" },
  { file: "of too many lines", content: megabytes(16, "/abcdef\n"), says: "over 2,000,000 lines" },
  {
    file: "with an endless line",
    content: Buffer.concat([gzipSync(`${LOG}\n`), megabytes(2, "x")]),
    says: "line 4 is over 1 MB",
  },
])("a file $file is refused", async ({ content, says }) => {
  const { message } = await read(content).catch((error) => error);
  expect(message).toContain(says);
  expect(message).not.toContain("hunter2");
});

test("--encoding names a code page", async () => {
  expect((await read(Buffer.from("/\x80", "latin1"), { encoding: "windows-1252" })).paths).toEqual([
    "/%E2%82%AC",
  ]);
});

test("without --urls there is no list, and the flags that need one are refused", async () => {
  expect(await read([])).toMatchObject({ urls: [], leftOut: 0, notes: [] });
  await expect(read([], { urlsOnly: true })).rejects.toThrow("--urls-only needs a list");
  await expect(read([], { anyAgent: true })).rejects.toThrow("--any-agent needs a list");
  await expect(read([], { urls: ["missing.csv"] })).rejects.toThrow("Cannot read missing.csv");
});
