import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { canonicalsIn, parsePage } from "./support/head.js";
import { HTML, reply } from "./support/http.js";
import { NO_PAGES, realPages } from "./support/shared.js";
import { SITE, useSite } from "./support/worker.js";

const pages = realPages();
const site = useSite({ worker: { noindex: "tag" }, defaults: {} });

/** From the `<body>` tag on. Where a stray element opened the body earlier, from the end of the written head. */
function bodyOf(text) {
  const html = parsePage(text, { sourceCodeLocationInfo: true }).childNodes.find(
    (node) => node.nodeName === "html",
  );
  const body = html.childNodes.find((node) => node.nodeName === "body");
  return text.slice(body.sourceCodeLocation?.startOffset ?? text.search(/<\/head>/i));
}

test.for(pages.length > 0 ? pages : [{ name: "real pages" }])(
  "$name: one canonical, the same body",
  async ({ name, bytes }, { skip }) => {
    skip(!bytes, NO_PAGES);
    site.origin.handle = reply(bytes);
    const { text } = await site.worker.send(`/${name}?utm_source=x`);
    expect(canonicalsIn(text, true)).toEqual([`${SITE}/${name}`]);
    expect(canonicalsIn(text, false)).toEqual([`${SITE}/${name}`]);
    const body = bodyOf(bytes.toString("latin1"));
    expect(body.length).toBeGreaterThan(10);
    expect(text.endsWith(body)).toBe(true);
    // One page is noindex, and by default keeps the canonical that it has.
    const byDefault = (await site.defaults.send(`/${name}`)).text;
    for (const scripting of [true, false]) expect(canonicalsIn(byDefault, scripting)).toHaveLength(1);

    site.origin.handle = reply(gzipSync(bytes), { ...HTML, "content-encoding": "gzip" });
    expect((await site.worker.send(`/${name}`)).text === text).toBe(true);
  },
);
