/** Where the script is left out. Chromium judges both ways: that it runs unreported, or would not have. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { parse } from "parse5";
import { describe, expect, test } from "vitest";
import { minifiedScript } from "../../scripts/minify-sync.ts";
import { syncScript } from "../../src/sync/element.ts";
import { SCRIPT, SCRIPT_HASH } from "../../src/sync/minified.ts";
import { HTML, page, reply } from "../support/http.js";
import { SITE, useSite } from "../support/worker.js";
import { useTabs } from "./tab.js";

const site = useSite({ on: { sync_rendered: true, debug: true }, off: {} });
const visit = useTabs();

const PLAIN = {
  headerPolicies: null,
  reportOnlyPolicies: null,
  metaPolicies: [],
  isAmp: false,
  isXhtml: false,
  options: { canonical: `${SITE}/a`, originLinks: [], lateCanonicalWins: false, lateNoindexWins: true },
};
const OTHER_HASH = `'sha256-${"A".repeat(43)}='`;
const STRAY = '<main><link rel="canonical" href="/stray"></main>';

const ALLOWED = [
  { name: "no policy" },
  { name: "no rule for scripts", header: "frame-ancestors 'none'; style-src 'nonce-abc'" },
  { name: "unsafe-inline", header: "default-src 'self' 'UNSAFE-INLINE'" },
  { name: "script-src before default-src", header: "default-src 'self'; script-src 'unsafe-inline'" },
  { name: "script-src-elem before script-src", header: "script-src 'none'; script-src-elem 'unsafe-inline'" },
  { name: "a nonce", header: "Script-Src\t'nonce-aB+/_-9=='", nonce: "aB+/_-9==" },
  { name: "a nonce with strict-dynamic", header: "script-src 'strict-dynamic' 'nonce-abc'", nonce: "abc" },
  { name: "a nonce in a meta", meta: "script-src 'nonce-abc'", nonce: "abc" },
  { name: "a nonce that is only reported", report: "script-src 'nonce-abc'", nonce: "abc" },
  {
    name: "a nonce, and unsafe-inline",
    header: ["script-src 'unsafe-inline'", "script-src 'nonce-b'"],
    nonce: "b",
  },
  {
    name: "a shared nonce",
    header: "script-src 'nonce-a' 'nonce-b'",
    meta: "default-src 'nonce-b'",
    nonce: "b",
  },
  { name: "its own hash", header: `script-src ${SCRIPT_HASH}` },
  { name: "a sandbox with scripts", header: "sandbox allow-scripts" },
  { name: "trusted types", header: "require-trusted-types-for 'script'; trusted-types 'none'" },
];

const REFUSED = [
  { name: "only files", header: "script-src 'self' *" },
  { name: "default-src", header: "default-src 'self'" },
  { name: "an empty list", header: "script-src" },
  { name: "script-src-elem", header: "script-src 'unsafe-inline' 'nonce-a'; script-src-elem 'self'" },
  { name: "the first of two directives", header: "script-src 'self'; script-src 'unsafe-inline'" },
  { name: "a nonce for styles", header: "script-src 'self'; default-src 'nonce-a'; style-src 'nonce-a'" },
  { name: "a hash that cancels unsafe-inline", header: `script-src 'unsafe-inline' ${OTHER_HASH}` },
  { name: "strict-dynamic that cancels it", header: "script-src 'unsafe-inline' 'strict-dynamic'" },
  { name: "one header of two", header: ["script-src 'unsafe-inline'", "script-src 'self'"] },
  { name: "nonces that differ", header: "script-src 'nonce-a', script-src 'nonce-A'" },
  { name: "a nonce that holds markup", header: `script-src 'nonce-"><b>'` },
  { name: "a meta", meta: "script-src &#39;self&#39;" },
  { name: "a meta with a comma", meta: "img-src *, script-src 'self'" },
  { name: "a meta against a header", header: "script-src 'nonce-a'", meta: "script-src 'self'" },
  { name: "a sandbox", header: "sandbox allow-same-origin" },
  { name: "a report", report: "script-src 'self'", reason: "csp-report-only" },
  {
    name: "a report of another nonce",
    header: "script-src 'nonce-a'",
    report: "script-src 'nonce-b'",
    reason: "csp-report-only",
  },
];

function serve({ header, report, meta }, more = "") {
  const head = meta ? `<meta http-equiv="Content-Security-Policy" content="${meta}">` : "";
  site.origin.handle = reply(page(head + more, STRAY), {
    ...HTML,
    ...(header && { "content-security-policy": header }),
    ...(report && { "content-security-policy-report-only": `${report}; report-uri /report` }),
  });
}

/** Chromium's complaints about scripts. Those about a report-only policy are not logged as errors. */
async function complaintsOn(context, url) {
  const { tab, messages } = await visit(context, url);
  return { tab, complaints: messages.filter((text) => /inline script|script execution/.test(text)) };
}

test.for(ALLOWED)("it runs under $name", async (policies, context) => {
  serve(policies);
  const { text, headers } = await site.on.send("/a");
  expect(/<script nonce="(.*?)"/.exec(text)?.[1]).toBe(policies.nonce);
  expect(headers["content-security-policy"]).toBe(policies.header && [policies.header].flat().join(", "));
  const { tab, complaints } = await complaintsOn(context, new URL("/a", site.on.url));
  await tab.locator(`main link[href="${SITE}/a"]`).waitFor({ state: "attached" });
  expect(complaints).toEqual([]);
});

test.for(REFUSED)("it is left out under $name", async ({ reason = "csp", ...policies }, context) => {
  serve(policies);
  const { text, headers } = await site.on.send("/a");
  expect(text).toBe((await site.off.send("/a")).text);
  expect(headers["canonical-reason"]).toBe(`request; sync=${reason}`);
  serve(policies, `<script nonce="a">${SCRIPT}</script>`);
  expect((await complaintsOn(context, site.origin.url)).complaints).not.toEqual([]);
});

test("a sandbox counts only in the enforcing header", () => {
  expect(syncScript({ ...PLAIN, metaPolicies: ["sandbox"], reportOnlyPolicies: "sandbox" })).toEqual(
    syncScript(PLAIN),
  );
});

test("a directive that browsers drop for its characters allows nothing", () => {
  const headerPolicies = "default-src 'self'; script-src 'unsafe-inline' é.example";
  expect(syncScript({ ...PLAIN, headerPolicies })).toEqual({ omitted: "csp" });
});

test("it is left out of AMP", async () => {
  site.origin.handle = reply(page().replace("<html>", "<html amp>"));
  expect((await site.on.send("/a")).text).not.toContain("<script");
  expect(syncScript({ ...PLAIN, isAmp: true })).toEqual({ omitted: "amp" });
});

test("a page that is revalidated under a new nonce is not left with the old one", async (context) => {
  let nonce = 0;
  site.origin.handle = (request, response) => {
    const headers = {
      ...HTML,
      etag: '"1"',
      "cache-control": "no-cache",
      "content-security-policy": `script-src 'nonce-${++nonce}'`,
    };
    if (request.headers["if-none-match"]) response.writeHead(304, headers).end();
    else response.writeHead(200, headers).end(page("", STRAY));
  };
  const { tab, read, errors } = await visit(context, new URL("/a", site.on.url));
  await tab.reload();
  expect((await read()).body).toEqual([`${SITE}/a`]);
  expect(errors).toEqual([]);
});

describe("the script's text", () => {
  test("is its source, minified, with the hash that the docs give", async () => {
    expect(SCRIPT, "Run: npm run sync-script").toBe(await minifiedScript());
    expect(SCRIPT_HASH).toBe(`'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`);
    expect(readFileSync(new URL("../../docs/rendered-head.md", import.meta.url), "utf8")).toContain(
      SCRIPT_HASH,
    );
  });

  test("is ASCII, at most 4 KB, and ends neither an element nor a CDATA section", () => {
    expect(SCRIPT).toMatch(/^[ -~]{1,4096}$/);
    expect(SCRIPT).not.toMatch(/<|\]\]>/);
  });

  test.for([
    { name: "markup", href: "/'&quot;></script><b>&amp;amp;", handedBack: `/'"></script><b>&amp;` },
    { name: "other characters than ASCII", href: "/caf\xc3\xa9&#x1F375;", handedBack: "/café🍵" },
    { name: "a very long URL", href: `/${"a".repeat(5000)}`, handedBack: null },
  ])("is the last node of the head, and stays the same where a link holds $name", async (link) => {
    site.origin.handle = reply(page(`<link rel="canonical" href="${link.href}"><meta name="a">`));
    const { text } = await site.on.send("/a");
    const script = parse(text).childNodes[1].childNodes[0].childNodes.at(-1);
    expect(script.childNodes[0].value).toBe(SCRIPT);
    const options = JSON.parse(script.attrs.find(({ name }) => name === "data-options").value);
    expect(options).toMatchObject({ canonical: `${SITE}/a`, originLinks: [link.handedBack] });
  });
});
