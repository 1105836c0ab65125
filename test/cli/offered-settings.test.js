/** The settings that a finding offers are applied as a user would, and the real Worker must then end the finding. */
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { inlineToml } from "../../src/cli/io/inline-toml.ts";
import { alternate, audit, preview } from "../support/audits.js";
import { article, canonical, framed, links, startPages, startSite } from "../support/sites.js";
import { SITE } from "../support/worker.js";

const page = (topic, path, head = "") => framed(article(topic), (path ? canonical(SITE + path) : "") + head);
const noTransform = (body) => ({ headers: { "cache-control": "private, no-transform" }, body });
const markdown = (path) => ({
  headers: { "content-type": "text/markdown", link: `<${SITE}${path}>; rel="canonical"` },
  body: "# Tea",
});
const ogUrl = (path) => `<meta property="og:url" content="${SITE}${path}">`;
const frozen = page("whisk", "/whisk/?junk=true");
const copy = page("a", "/a");
const KEEP = 'existing = "keep"';
const NORMALIZE = 'existing = "normalize"';

/** The settings in backticks, and the line that ends the message. */
function offeredIn(message) {
  const quoted = [...message.matchAll(/`(\w+ = [^`]+)`/g)].map(([, line]) => line);
  const last = /: (\w+ = .*|\{.*\})$/.exec(message)?.[1];
  const lines = [...quoted, ...(last ? [last.startsWith("{") ? `routes = [${last}]` : last] : [])];
  return Object.assign({}, ...lines.map((line) => parse(line)));
}

/** `settings` are those of the first preview. Without any, the site is audited as it is, and deployed under `keep`. */
test.for([
  {
    code: "wrong-site",
    settings: KEEP,
    pages: { "/a": framed(article("a"), canonical("http://localhost:3000/a")) },
  },
  { code: "different-content", settings: KEEP, pages: { "/a": page("a", "/") } },
  { code: "different-content", settings: "", pages: { "/a": noTransform(page("a", "/")) } },
  { code: "different-content", settings: NORMALIZE, pages: { "/a": noTransform(page("a", "/")) } },
  { code: "different-content", pages: { "/a": noTransform(page("a", "/")) } },
  { code: "target-error", settings: KEEP, pages: { "/a": page("a", "/gone") } },
  { code: "target-error", pages: { "/tea.md": markdown("/gone") } },
  { code: "target-error", settings: "", pages: { "/tea.md": markdown("/gone") } },
  { code: "target-error", settings: NORMALIZE, pages: { "/tea.md": markdown("/gone") } },
  {
    code: "target-noindex",
    settings: KEEP,
    pages: { "/a": page("a", "/b"), "/b": page("a", "/b", '<meta name="robots" content="noindex">') },
  },
  {
    code: "target-redirects",
    settings: KEEP,
    pages: { "/a": page("a", "/a/"), "/a/": { status: 301, headers: { location: "/a" } } },
  },
  {
    code: "target-blocked",
    settings: KEEP,
    pages: { "/robots.txt": "User-agent: *\nDisallow: /b", "/a": page("a", "/b") },
  },
  {
    code: "chain",
    settings: KEEP,
    pages: { "/a": page("a", "/b"), "/b": page("a", "/c"), "/c": page("a", "/c") },
  },
  { code: "extra-parameter", pages: { "/whisk/": frozen, "/whisk/?junk=true": frozen } },
  { code: "extra-parameter", settings: NORMALIZE, pages: { "/whisk/": frozen, "/whisk/?junk=true": frozen } },
  {
    code: "tracking-kept",
    settings: KEEP,
    pages: { "/a?utm_source=x": page("a", "/a?utm_source=x"), "/a": page("a", "/a") },
  },
  { code: "duplicate-content", settings: "", pages: { "/a": copy, "/b": copy } },
  { code: "missing", pages: { "/a": noTransform(page("a")) } },
  { code: "relative", settings: "", pages: { "/a": noTransform(framed(article("a"), canonical("/a"))) } },
  { code: "fragment", pages: { "/a": noTransform(page("a", "/a#top")) } },
  { code: "multiple", settings: "", pages: { "/a": noTransform(page("a", "/a", canonical(`${SITE}/a`))) } },
  { code: "conflicting", settings: "", pages: { "/a": noTransform(page("a", "/a", canonical(`${SITE}/`))) } },
  {
    code: "invalid-attribute",
    pages: {
      "/a": noTransform(page("a", undefined, `<link rel="canonical" media="print" href="${SITE}/a">`)),
    },
  },
  { code: "og-url-mismatch", settings: "og_url = false", pages: { "/a": page("a", "/a", ogUrl("/b")) } },
  {
    code: "hreflang-mismatch",
    settings: 'exclude = ["x"]',
    pages: { "/a": page("a", "/a", alternate("en", `${SITE}/a?x=1`)), "/a?x=1": page("a", "/a") },
  },
  {
    code: "needs-rendering",
    settings: "",
    pages: { "/a": framed(`${article("a")}<script src="/_next/static/a.js"></script>`) },
  },
])("$code, under $settings", async ({ code, settings, pages }) => {
  const site = await startPages(() => pages);
  const withCode = ({ json }) => json.findings.filter((finding) => finding.code === code);
  const [finding] = withCode(
    await (settings === undefined ? audit(site, ["--site", SITE]) : preview(site, settings)),
  );
  const offered = offeredIn(finding.message);
  expect(offered).not.toEqual({});
  const lines = Object.entries({ ...parse(settings ?? KEEP), ...offered }).map(
    ([key, value]) => `${key} = ${inlineToml(value)}`,
  );
  expect(withCode(await preview(site, lines.join("\n")))).toEqual([]);
});

test("pages that no-transform keeps the Worker out of give one finding and one notice, which name the setting", async () => {
  const paths = ["/", "/a", "/b/1", "/b/2"];
  const site = await startSite(({ pathname }) =>
    paths.includes(pathname)
      ? noTransform(framed(article(pathname) + links(paths), ogUrl("/old")))
      : undefined,
  );
  const setting = 'no_transform = "rewrite"';
  const { json } = await preview(site, "");
  expect(json.findings).toMatchObject([
    { code: "og-url-mismatch", message: expect.stringMatching(/3 more pages.*no-transform/) },
  ]);
  expect(json.findings[0].message.endsWith(setting)).toBe(true);
  expect(json.notices).toMatchObject([
    {
      code: "header-only",
      message: expect.stringContaining(setting),
      urls: paths.map((path) => site.url + path),
    },
  ]);
  expect((await preview(site, setting)).json).toMatchObject({ findings: [], notices: [] });
});
