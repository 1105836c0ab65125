/** The origin's canonical, og:url and hreflang, beyond cases/site.json. */
import { expect, test } from "vitest";
import { pageCase as one, runCases } from "./support/cases.js";
import { attribute, canonicalsIn, headElements } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

const link = (href) => `<link rel=canonical href="${href}">`;
const alternate = (language, href) => `<link rel=alternate hreflang=${language} href="${href}">`;
const keep = { existing: "keep" };
const normalize = { existing: "normalize" };
const pdf = { "content-type": "application/pdf", link: "<https://example.com/b?gclid=1>; rel=canonical" };

runCases("existing", [
  one("<base> counts, wherever it stands", {
    settings: keep,
    head: `${link("b")}<base href=/d/>`,
    tag: `${SITE}/d/b`,
  }),
  one("a relative one never takes the request's host", {
    settings: keep,
    request: "http://staging.example.org/a",
    head: link("/b"),
    tag: `${SITE}/b`,
  }),
  one("from the Link header", { settings: keep, headers: { link: "</b>; rel=canonical" }, tag: `${SITE}/b` }),
  one("head and header that agree", {
    settings: keep,
    head: link(`${SITE}/b#x`),
    headers: { link: "</b>; rel=canonical" },
    tag: `${SITE}/b`,
  }),
  one("head and header that disagree", {
    settings: keep,
    head: link("/c"),
    headers: { link: "</b>; rel=canonical" },
    tag: `${SITE}/a`,
  }),
  one("no web URL", { settings: keep, head: link("javascript:x"), tag: `${SITE}/a` }),
  one("a legacy query keeps its bytes", {
    settings: keep,
    head: link("/b?q=\xe9"),
    headers: { "content-type": "text/html; charset=windows-1252" },
    tag: `${SITE}/b?q=%E9`,
  }),
  one("normalize moves the request's host to the site", {
    settings: normalize,
    request: "http://staging.example.org/a",
    head: link("http://staging.example.org/b"),
    tag: `${SITE}/b`,
  }),
  one("normalize applies the page's exclusions", {
    settings: normalize,
    head: link("/b?x=1"),
    headers: { "canonical-exclude": "x" },
    tag: `${SITE}/b`,
  }),
  one("normalize loses to params", {
    settings: { ...normalize, routes: [{ path: "/a", params: { p: 1 } }] },
    head: link("/b"),
    tag: `${SITE}/a`,
  }),
  one("a root-relative one gains the base that staging lacks", {
    settings: { ...normalize, site: `${SITE}/docs` },
    request: "http://staging.example.org/a",
    head: link("/b"),
    tag: `${SITE}/docs/b`,
  }),
  one("a document's stands under keep", { settings: keep, headers: pdf, header: `${SITE}/b?gclid=1` }),
  one("a document's is cleaned under normalize", { settings: normalize, headers: pdf, header: `${SITE}/b` }),
]);

runCases("og:url and hreflang", [
  one("og:url keeps its other attributes as they were written", {
    head: '<meta  content="/x"\nproperty=og:url />',
    tag: `${SITE}/a`,
    has: [`<meta content="${SITE}/a" property=og:url />`],
  }),
  one("og:url without quotes", {
    request: "/a?b=1&c=2",
    head: "<meta property=og:url content=/x>",
    tag: `${SITE}/a?b=1&c=2`,
    has: [`content="${SITE}/a?b=1&amp;c=2"`],
  }),
  one("og:url switched off", {
    settings: { og_url: false },
    head: "<meta property=og:url content=/x>",
    tag: `${SITE}/a`,
    has: ["content=/x"],
  }),
  one("hreflang is off by default", {
    head: alternate("de", "/de?gclid=1"),
    tag: `${SITE}/a`,
    has: ["gclid"],
  }),
  one("links that would merge stay", {
    settings: { hreflang: true, exclude: ["lang"] },
    head: alternate("de", "/a?lang=de") + alternate("en", "/a?lang=en"),
    tag: `${SITE}/a`,
    has: ["/a?lang=de", "/a?lang=en"],
  }),
  one("x-default may share a URL", {
    settings: { hreflang: true },
    head: alternate("en", "/a?gclid=1") + alternate("x-default", "/a?gclid=1"),
    tag: `${SITE}/a`,
    lacks: ["gclid"],
  }),
  one("a translation that the origin took for the canonical is not the page's own entry", {
    settings: { hreflang: true },
    request: "/de/a",
    head: link("/en/a") + alternate("en", "/en/a"),
    tag: `${SITE}/de/a`,
    has: [alternate("en", `${SITE}/en/a`)],
  }),
  one("the entry that names the origin's old canonical is", {
    settings: { hreflang: true },
    head: link("/old") + alternate("en", "/old"),
    tag: `${SITE}/a`,
    lacks: ["/old"],
  }),
  one("links on the www twin and on other hosts of this Worker get their canonicals", {
    settings: {
      hreflang: true,
      trailing_slash: "remove",
      hosts: { "example.de": { site: "https://example.de" } },
    },
    head: alternate("en", "https://www.example.com/a") + alternate("de", "https://example.de/a/"),
    tag: `${SITE}/a`,
    has: [alternate("en", `${SITE}/a`), alternate("de", "https://example.de/a")],
  }),
  one("fragments and other sites' spellings stay", {
    settings: { hreflang: true },
    head: alternate("de", "/#/de") + alternate("en", "/#/en") + alternate("fr", "//example.fr/#/fr"),
    tag: `${SITE}/a`,
    has: ['"/#/de"', '"/#/en"', '"//example.fr/#/fr"'],
  }),
  one("another site's link stays", {
    settings: { hreflang: true },
    head: alternate("de", "https://example.de/a?gclid=1"),
    tag: `${SITE}/a`,
    has: ["example.de/a?gclid=1"],
  }),
]);

const site = useSite({ related: { hreflang: true }, normalize });
const orders = (list) =>
  list.length < 2
    ? [list]
    : list.flatMap((item, at) => orders(list.toSpliced(at, 1)).map((rest) => [item, ...rest]));

test.each([
  ['<canonical:set uri="/b" />', `${SITE}/b`],
  ['<canonical:exclude params="x" />', `${SITE}/a`],
])("the link, header, og:url and own hreflang agree in any order with %s", async (directive, canonical) => {
  const tags = [
    directive,
    link("/old"),
    '<meta property="og:url" content="/old">',
    alternate("en", "/a?x=1"),
    alternate("de", "/de/a"),
  ];
  for (const order of orders(tags)) {
    site.origin.handle = reply(page(order.join("")), { ...HTML, link: "</old>; rel=canonical" });
    const { text, headers } = await site.related.send("/a?x=1");
    const lookUp = (name, value, wanted) =>
      attribute(
        headElements(text).find((element) => attribute(element, name) === value),
        wanted,
      );
    expect([
      ...canonicalsIn(text),
      lookUp("property", "og:url", "content"),
      lookUp("hreflang", "en", "href"),
    ]).toEqual(Array(3).fill(canonical));
    expect(lookUp("hreflang", "de", "href")).toBe(`${SITE}/de/a`);
    expect(headers.link).toBeUndefined();
  }
});

test("normalize moves the origin's own host to the site", async () => {
  site.origin.handle = reply(page(link(`${site.origin.url}/b?gclid=1`)));
  expect(canonicalsIn((await site.normalize.send("/a")).text)).toEqual([`${SITE}/b`]);
});
