/** Pages beyond cases/pages.json. */
import { pageCase as one, runCases } from "./support/cases.js";
import { page } from "./support/http.js";

const A = "https://example.com/a";
const OLD = "<link rel=canonical href=/old>";
const set = (value) => `<meta name="canonical:set" content="${value}">`;
const type = (value) => ({ "content-type": value });
const XHTML = type("application/xhtml+xml");
const LONG = `/${"x".repeat(1100)}`;
const inHeader = { header: A, untouched: true };

runCases("where the head ends", [
  one("a link between </head> and the body goes", {
    body: `<head></head>\n<script>a</script>${OLD} <body>${OLD}`,
    tag: A,
  }),
  one("a set there has no effect", {
    body: `<head></head>${set("/b")}<body>`,
    tag: A,
    lacks: ["canonical:"],
  }),
  one("a link in a noscript goes", { head: `<noscript>${OLD}</noscript>`, tag: A }),
  one("so does one in a noscript that is never closed", {
    body: `<head><noscript></head>${OLD}<body>`,
    tag: A,
  }),
  one("and one behind a template in there", {
    body: `<head><noscript><template><body></template>${OLD}</noscript><body>`,
    tag: A,
  }),
  one("a link behind a pixel moves in front of it", {
    head: `<noscript><img src=/px></noscript>${OLD}`,
    tag: A,
  }),
  one("a template's content is not the head's", {
    head: `<template>${OLD}${set("/b")}</template>`,
    tag: A,
    has: [OLD],
  }),
  one("a set past a stray element counts", { head: `<div></div>${set("/b")}`, tag: "https://example.com/b" }),
  one("but not if the head is never closed", { body: `<head><p>${set("/b")}`, tag: A, has: [set("/b")] }),
  one("text before <head> hides nothing", {
    body: `<html>Notice<head>${set("/b")}</head><body>`,
    tag: "https://example.com/b",
  }),
  one("a directive does not end an implied head", {
    body: `<!doctype html><canonical:show></canonical:show>${OLD}<p>`,
    tag: A,
    lacks: ["canonical:", "/old"],
  }),
  one("a cut makes no new tag", { head: `<${OLD}b>`, tag: A, lacks: ["<b>"] }),
  one("a comment that never ends", { body: "<!doctype html><head><!-- ", tag: A }),
  one("a doctype alone", { body: "<!doctype html>", tag: A }),
  one("an empty body", { body: "", ...inHeader }),
  one("text before the doctype", { body: `Warning${page()}`, ...inHeader }),
]);

runCases("tags that must not count are switched off where they stand", [
  one("a second link keeps only its id and data", {
    head: `${OLD}<link media=print id=c rel=canonical data-a=1 href=/old>`,
    tag: A,
    has: ['<link rel="was-canonical" id="c" data-a="1"></head>'],
  }),
  one("a directive", {
    head: set("/a"),
    tag: A,
    has: ['</title><meta name="was-canonical" content=""><link'],
  }),
  one("a link that has to move takes its id along", {
    head: "<noscript><img></noscript><link id=c rel=canonical href=/old>",
    tag: A,
    has: [`<link rel="canonical" href="${A}" id="c"/><noscript><img></noscript><link rel="was-canonical">`],
  }),
  one("in XHTML, with an end tag or without", {
    body: `<html><head>${'<link rel="canonical"/>'.repeat(2)}<link rel="canonical"> </link></head></html>`,
    headers: XHTML,
    tag: A,
    has: ['<link rel="was-canonical"/><link rel="was-canonical"> </link></head>'],
  }),
  one("in XHTML, a long og:url that moves behind the charset closes itself", {
    request: LONG,
    body: '<html><head><meta property="og:url" content="/"></meta><meta charset="utf-8"/></head></html>',
    headers: XHTML,
    tag: `https://example.com${LONG}`,
    has: ['<meta name="was-canonical" content=""></meta><meta charset', `${LONG}" /><link`],
  }),
  one("not where the longer tag would hide the charset", {
    status: 404,
    body: `<head><meta name=canonical:show>${" ".repeat(970)}<meta charset=utf-8>`,
    untouched: true,
  }),
]);

runCases("encodings", [
  one("UTF-16 by its BOM alone", {
    body: Buffer.from(`\ufeff${page()}`, "utf16le").toString("latin1"),
    headers: type("text/html"),
    ...inHeader,
  }),
  one("ISO-2022-JP by header", { headers: type("text/html; charset=ISO-2022-JP"), ...inHeader }),
  one("ISO-2022-JP by meta", {
    body: "<head><meta http-equiv=Content-Type content='text/html;charset=iso-2022-jp'>",
    headers: type("text/html"),
    ...inHeader,
  }),
  one("a set in windows-1252", {
    body: `<head><meta charset=latin1>${set("/caf\xe9")}`,
    headers: type("text/html"),
    tag: "https://example.com/café",
  }),
  one("a set in Shift_JIS", {
    head: set("/\x93\xfa\x96{"),
    headers: type("text/html; charset=shift_jis"),
    tag: "https://example.com/日本",
  }),
  one("a set with entities", {
    head: set("&sol;caf&eacute;?a=1&copy=2"),
    tag: "https://example.com/café?a=1&copy=2",
  }),
  one("a set with an entity that is not known is not guessed at", { head: set("/&ccaron;"), tag: A }),
  one("a set that goes into a header", {
    head: set("/\xc3\xa9 >"),
    headers: { "cache-control": "public, no-transform" },
    header: "https://example.com/%C3%A9%20%3E",
    untouched: true,
  }),
  one("kept attributes keep their bytes", {
    head: "<link rel=canonical data-a='\xe9\"&amp;' href=/old>",
    tag: A,
    has: ['data-a="\xe9&quot;&amp;"'],
  }),
  one("a long link goes behind the charset", {
    request: LONG,
    body: `<head>${OLD}<meta charset=utf-8></head>`,
    tag: `https://example.com${LONG}`,
    charsetInSight: true,
  }),
  one("so does a long og:url", {
    request: LONG,
    body: '<head><meta property="og:url" content="/"><meta charset=utf-8></head>',
    tag: `https://example.com${LONG}`,
    has: [`content="https://example.com${LONG}">`],
    charsetInSight: true,
  }),
  one("a charset past the head's end is not pushed away", {
    request: LONG,
    body: "<head>x<meta charset=utf-8></head>",
    header: `https://example.com${LONG}`,
    untouched: true,
  }),
  one("XHTML stays well-formed", {
    body: '<?xml version="1.0"?><html><head><link rel="canonical" href="/old"></link></head></html>',
    headers: XHTML,
    tag: A,
    lacks: ["</link>"],
  }),
  one("XHTML without a head", { body: "<html><body/></html>", headers: XHTML, ...inHeader }),
]);

runCases("steering and robots", [
  one("the last set wins over tags and header", {
    head: set("/b") + set("/c"),
    headers: { "canonical-set": "/d" },
    tag: "https://example.com/c",
  }),
  one("an ignored set leaves the one before", {
    head: set("/b") + set("//other.example.org/c"),
    tag: "https://example.com/b",
  }),
  one("a set never doubles the base", {
    settings: { site: "https://example.com/docs" },
    request: "/docs/a",
    head: set("/docs/b"),
    tag: "https://example.com/docs/b",
  }),
  one("a set gets the base", {
    settings: { site: "https://example.com/docs" },
    request: "/docs/a",
    head: set("/b"),
    tag: "https://example.com/docs/b",
  }),
  one("a set beats noindex", {
    head: `<meta name=robots content=none>${set("/b")}`,
    tag: "https://example.com/b",
  }),
  one("an exclusion with brackets and a star", {
    request: "/a?t[]=1&f_a=2&b=3",
    head: '<meta name="canonical:exclude" content="t[], f_*">',
    tag: `${A}?b=3`,
  }),
  one("canonical = false is not even read", {
    settings: { routes: [{ path: "/**", canonical: false }] },
    head: set("/b"),
    headers: { "canonical-set": "/b" },
    untouched: true,
  }),
  one("noindex for googlebot", {
    headers: { "x-robots-tag": "googlebot: nofollow, noindex" },
    untouched: true,
  }),
  one("noindex for another crawler", { headers: { "x-robots-tag": "otherbot: noindex" }, tag: A }),
  one("a rule whose value is none", {
    head: '<meta name=robots content="index, max-image-preview:none">',
    tag: A,
  }),
  one("a noindex page keeps its own link, and loses its directives", {
    head: `<meta name=googlebot content=noindex>${OLD}<canonical:show/>`,
    tag: "/old",
    lacks: ["canonical:"],
  }),
  one("an answer to POST loses its directives", { method: "POST", head: set("/b"), lacks: ["canonical:"] }),
  one("an attachment", {
    headers: { "content-disposition": "attachment; filename=a.html" },
    untouched: true,
  }),
  one("an office document", {
    headers: type("application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
    ...inHeader,
  }),
  one("a document's set", {
    headers: { ...type("application/pdf"), "canonical-set": "/a", link: "</old>; rel=canonical" },
    request: "/a.pdf",
    ...inHeader,
  }),
]);
