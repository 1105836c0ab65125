/** Every node of the origin's head keeps its position. parse5 builds both heads, with scripting on. */
import * as fc from "fast-check";
import { serializeOuter } from "parse5";
import { expect, test } from "vitest";
import { attribute, canonicalsIn, isCanonical, parsePage } from "../support/head.js";
import { HTML, reply, trickle } from "../support/http.js";
import { runs } from "../support/runs.js";
import { SITE, useSite } from "../support/worker.js";

const site = useSite({ plain: {}, all: { hreflang: true, sync_rendered: true } });

const PIXEL = "<noscript><img src=/px></noscript>";
const EDITED = [
  "<link rel=canonical href=/old>",
  '<LINK id=c REL="Canonical" media=print href="/old"/>',
  "<link rel=canonical>",
  '<meta name="canonical:exclude" content="old">',
  "<meta name=canonical:show>",
  '<meta property="og:url" content="/a">',
  '<link rel=alternate hreflang=en href="/a?gclid=1">',
  "<noscript><link rel=canonical href=/old></noscript>",
];
const KEPT = [
  ...[" ", "\n\t", "<!--[-->", "<!---->", "<title>t</title>", "<meta charset=utf-8>", "<script>1</script>"],
  ...["<meta name=description content=d>", "<link rel=icon href=/i>", "<meta name=robots content=noindex>"],
];
const heads = (...more) => fc.array(fc.constantFrom(...EDITED, ...KEPT, ...more), { maxLength: 10 });
const exchanges = fc.record({
  worker: fc.constantFrom("plain", "all"),
  // A long canonical must not push `<meta charset>` past the first 1,024 bytes.
  path: fc.constantFrom("/a", "/a", `/a?${"x".repeat(1100)}`),
  method: fc.constantFrom("GET", "GET", "GET", "POST"),
  status: fc.constantFrom(200, 200, 200, 404),
  ending: fc.constantFrom("</head><body>", "</head>\n<body>", "<body>"),
  isStreamed: fc.constantFrom(false, false, false, true),
});

function nodesOf(text) {
  const html = parsePage(text).childNodes.find((node) => node.nodeName === "html");
  return html.childNodes.find((node) => node.nodeName === "head").childNodes;
}

async function exchange(parts, { worker, path, method, status, ending, isStreamed }) {
  const sent = `<!doctype html><html><head>${parts.join("")}${ending}<p>x`;
  site.origin.handle = isStreamed ? trickle(sent, [70], HTML, status) : reply(sent, HTML, status);
  const { text } = await site[worker].send(path, { method });
  return { text, before: nodesOf(sent), after: nodesOf(text) };
}

/** A node that the Worker may edit keeps its element. Any other stays exactly as it was. */
function expectSameNodes(after, before) {
  expect(after.map((node) => node.nodeName)).toEqual(before.map((node) => node.nodeName));
  for (const [index, node] of before.entries()) {
    const markup = serializeOuter(node);
    if (!/canonical|og:url|hreflang/i.test(markup)) expect(serializeOuter(after[index])).toBe(markup);
  }
}

test("each node stays at its index, and what is added comes behind them", async () => {
  await fc.assert(
    fc.asyncProperty(heads(), exchanges, async (parts, options) => {
      const { text, before, after } = await exchange(parts, options);
      expectSameNodes(after.slice(0, before.length), before);
      expect(text).not.toMatch(/<meta name="?canonical:/);
      const isTagged =
        options.method === "GET" && options.status === 200 && !parts.join().includes("noindex");
      if (!isTagged) {
        expect(after).toHaveLength(before.length);
        return;
      }
      for (const scripting of [true, false])
        expect(canonicalsIn(text, scripting)).toEqual([SITE + options.path]);
      const off = after.filter((node) => attribute(node, "rel") === "was-canonical");
      for (const link of off) expect(link.attrs.filter(({ name }) => name !== "id")).toHaveLength(1);
    }),
    runs(400),
  );
});

test("a pixel makes the link go in front of it, but never between two comments", async () => {
  await fc.assert(
    fc.asyncProperty(heads(PIXEL, PIXEL), async (parts) => {
      fc.pre(!parts.join().includes("noindex"));
      const options = { worker: "plain", path: "/a", method: "GET", status: 200, ending: "</head>" };
      const { text, before, after } = await exchange(parts, options);
      for (const scripting of [true, false]) expect(canonicalsIn(text, scripting)).toEqual([`${SITE}/a`]);
      if (after.length === before.length) return expectSameNodes(after, before);
      const at = after.findIndex(isCanonical);
      expectSameNodes(after.toSpliced(at, 1), before);
      const hasComment = (nodes) => nodes.some((node) => node.nodeName === "#comment");
      expect(hasComment(after.slice(0, at)) && hasComment(after.slice(at))).toBe(false);
    }),
    runs(200),
  );
});
