/** What real software sends: cases/field-pages.json, and more of each kind. */
import { expect, test } from "vitest";
import { pageCase as one, runCases } from "./support/cases.js";
import { headerCanonicals } from "./support/head.js";
import { HTML, page, read } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const A = `${SITE}/a`;
const B = `${SITE}/b`;
const link = (href, more = "") => `<link rel="canonical" href="${href}" ${more}>`;
const refresh = (content) => `<meta http-equiv="Refresh" content="${content}">`;
const NORMALIZE = { existing: "normalize" };
const NOTICE = "<br />\n<b>Notice</b>: Undefined index in <b>a.php</b><br />\n";

runCases("a page that says it is a copy", [
  ...["amp", "AMP=''", "\xe2\x9a\xa1", "lang=en \xe2\x9a\xa1=''"].map((attribute) =>
    one(`<html ${attribute}>`, { body: `<!doctype html><html ${attribute}><head>${link("/b")}`, tag: B }),
  ),
  one("another attribute is not amp", { body: `<html data-amp class=amp><head>${link("/b")}`, tag: A }),
  one("an AMP page with no link gets ours", { body: "<html amp><head></head>", tag: A }),
  ...["0;url=/b", "0; URL='/b'", "0.0,/b"].map((content) =>
    one(`a refresh of ${content}`, { head: refresh(content) + link("/b"), tag: B }),
  ),
  one("a Refresh header", { head: link("/b"), headers: { refresh: "0; url=/b" }, tag: B }),
  one("a refresh with a delay", { head: refresh("5;url=/b") + link("/b"), tag: A }),
  one("a refresh to itself", { head: refresh("0;url=/a#top") + link("/b"), tag: A }),
  one("a refresh in noscript", { head: `${link("/b")}<noscript>${refresh("0;url=/b")}</noscript>`, tag: A }),
]);

runCases("the origin's canonical", [
  ...["http://www.example.com", "http://localhost:3000", "http://127.0.0.2:81", "http://[::1]"].map((host) =>
    one(`on ${host}`, { settings: NORMALIZE, head: link(`${host}/b?gclid=1`), tag: B }),
  ),
  one("on a twin that is a site of its own", {
    settings: { ...NORMALIZE, hosts: { "www.example.com": { site: "https://www.example.com" } } },
    head: link("https://www.example.com/b"),
    tag: "https://www.example.com/b",
  }),
  ...["hreflang=de", "LANG=de", "media=print", "type=text/html"].map((attribute) =>
    one(`with ${attribute}`, {
      settings: { existing: "keep" },
      head: link("/b", attribute),
      tag: A,
      lacks: [attribute.split("=")[1]],
    }),
  ),
  one("with media, beside a real one", {
    settings: NORMALIZE,
    head: link("/c", "media=x") + link("/b"),
    tag: B,
  }),
]);

runCases("output before the doctype", [
  ...[link("/b"), '<meta name="canonical:set" content="/b">', '<canonical:exclude params="x"/>'].map((head) =>
    one(`and then ${head}`, { body: NOTICE + page(head), untouched: true }),
  ),
  one("a script that only mentions a page", {
    body: `<script>"<html><meta name=robots content=noindex>"</script>${page()}`,
    header: A,
    untouched: true,
  }),
  one("a second notice before the head", {
    body: `${NOTICE}<!doctype html><html>${NOTICE}<head>${link("/b")}</head>`,
    untouched: true,
  }),
  one("a stub with no doctype at all", {
    body: refresh("0;url=/b") + link("/b"),
    tag: "/b",
    untouched: true,
  }),
  one("a fragment's link behind a stray end tag", { body: `</br>${link("/b")}`, untouched: true }),
  one("a link in a fragment's content", { body: `<li>${link("/b")}`, header: A, untouched: true }),
  one("a link in the body that follows", { body: NOTICE + page("", link("/b")), header: A, untouched: true }),
  one("a head that does not end within 64 KB", {
    body: NOTICE + page(`<style>${"a".repeat(70_000)}</style>`),
    untouched: true,
  }),
]);

runCases("headers in any case, and folded", [
  one("a charset given as a coding", { headers: { "content-encoding": "UTF-8" }, tag: A }),
  one("Identity, twice", { headers: { "content-encoding": ["Identity", "identity"] }, tag: A }),
  one("the type, twice", { headers: { "content-type": ["text/plain", "TEXT/HTML; Charset=UTF-8"] }, tag: A }),
  one("a second type that is no page", {
    headers: { "content-type": ["text/html", "text/plain"] },
    untouched: true,
  }),
  one("an attachment", { headers: { "content-disposition": ["inline", "Attachment"] }, untouched: true }),
  one("No-Transform", {
    headers: { "cache-control": ["public", "No-Transform"] },
    header: A,
    untouched: true,
  }),
  one("NONE behind a rule", { headers: { "x-robots-tag": ["max-snippet: 5", "NONE"] }, untouched: true }),
  one("none as a value", { headers: { "x-robots-tag": ["all", "max-image-preview: none"] }, tag: A }),
  one("two exclusions", {
    request: "/a?x=1&y=2&z=3",
    headers: { "canonical-exclude": ["['x']", "['y']"] },
    tag: `${A}?z=3`,
  }),
  one("two sets", { headers: { "canonical-set": ["/c", "/b"] }, tag: B }),
]);

const site = useSite({ worker: {} });

test("a streamed fragment is not held until it ends", async () => {
  let upstream;
  site.origin.handle = (_, response) => {
    upstream = response;
    response.writeHead(200, HTML).write("<li>one");
  };
  const response = await site.worker.open("/a");
  upstream.end("<li>two");
  const { text, headers } = await read(response);
  expect([text, headerCanonicals(headers)]).toEqual(["<li>one<li>two", [A]]);
});
