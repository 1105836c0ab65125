/** HTMLRewriter writes every tag, and why it is given single tags and not the head's own bytes. */
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { canonicalsIn, headerCanonicals } from "./support/head.js";
import { HTML, page, reply } from "./support/http.js";
import { NO_PAGES, realPages } from "./support/shared.js";
import { SITE, useSite } from "./support/worker.js";

const OLD = "<link rel=canonical href=/old>";
const NEW = `${SITE}/a`;

const BROKEN = `export { default } from "./src/index.ts";
HTMLRewriter.prototype.transform = () => { throw new Error("planted"); };`;

/** One rewriter with ordinary selectors. It is sent a head, and gives it back edited. */
const ORDINARY = `export default {
  async fetch(request) {
    const rewriter = new HTMLRewriter()
      .on('link[rel~="canonical" i]', { element: (link) => void link.remove() })
      .on("head", { element: (head) => void head.append('<link rel="canonical" href="${NEW}"/>', { html: true }) });
    return new Response(await rewriter.transform(new Response(request.body)).text().catch(() => "aborted"));
  },
};`;

const site = useSite({ worker: {}, broken: { noindex: "tag", hreflang: true } }, async () => ({
  broken: { script: await bundle(BROKEN) },
  ordinary: { script: ORDINARY },
}));

describe("with HTMLRewriter broken, a page arrives as the origin's bytes, with the header", () => {
  const own = [
    ["no link", ""],
    ["a plain link", '<link rel="canonical" href="/old">'],
    [
      "the right link, and og:url",
      `<link rel="canonical" href="${NEW}"/><meta property="og:url" content="/">`,
    ],
    ["hreflang", '<link rel="alternate" hreflang="de" href="/de?utm_source=x">'],
  ].map(([name, head]) => ({ name, bytes: Buffer.from(page(head)) }));
  const real = realPages();

  test.for([...own, ...(real.length > 0 ? real : [{ name: "real pages" }])])(
    "$name",
    async ({ bytes }, { skip }) => {
      skip(!bytes, NO_PAGES);
      for (const [sent, coding] of [[bytes], [gzipSync(bytes), { "content-encoding": "gzip" }]]) {
        site.origin.handle = reply(sent, { ...HTML, ...coding });
        const { body, headers } = await site.broken.send("/a", { headers: { "accept-encoding": "gzip" } });
        expect([body.equals(sent), headerCanonicals(headers)]).toEqual([true, [NEW]]);
      }
    },
  );
});

describe("one rewriter over the head's own bytes disagrees with a browser", () => {
  const edited = async (head, headers = HTML) => {
    site.origin.handle = reply(head, headers);
    return {
      ordinary: (await site.ordinary.send("/", { method: "POST", body: head })).text,
      ours: (await site.worker.send("/a")).text,
    };
  };

  test("but not on an easy head", async () => {
    const { ordinary, ours } = await edited(`<head>${OLD}</head>`);
    expect([canonicalsIn(ordinary), ordinary]).toEqual([[NEW], ours]);
  });

  test.each([
    ["a link in noscript", `<head><noscript>${OLD}</noscript></head>`, ["/old", NEW]],
    ["an entity in rel", '<head><link rel="&#99;anonical" href=/old></head>', ["/old", NEW]],
    ["an implied head", "<!doctype html><title>t</title>", []],
    ["text that ends the head", "<head><title>t</title>Notice</head>", []],
    ["a style in a select", "<head><select><style></style></select></head>", []],
  ])("on %s", async (_, head, wrong) => {
    const { ordinary, ours } = await edited(head);
    expect([canonicalsIn(ordinary, false), canonicalsIn(ours, false)]).toEqual([wrong, [NEW]]);
  });

  test("on a link in a template", async () => {
    const { ordinary, ours } = await edited(`<head><template>${OLD}</template></head>`);
    expect([ordinary.includes(OLD), ours.includes(OLD)]).toEqual([false, true]);
  });

  test("on a link behind XHTML's <script/>", async () => {
    const head = '<html><head><script src="a"/><link rel="canonical" href="/old"/></head></html>';
    const { ordinary, ours } = await edited(head, { "content-type": "application/xhtml+xml" });
    expect([ordinary.includes("/old"), ours.includes("/old"), ours.includes(NEW)]).toEqual([
      true,
      false,
      true,
    ]);
  });
});
