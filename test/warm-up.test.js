/** The warm-up swallows its errors, so this shows that it still reaches the code that it is meant to warm. */
import { expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { SITE, useSite } from "./support/worker.js";

/** Functions from the start to the end of a request's way, and of a head's. */
const STAGES = [
  ...["markForwarded", "identify", "resolve", "followTemplate", "findDropped", "choose", "pageEtag"],
  ...["markRewritten", "readTag", "addSignal", "applySplices", "relatedEdit", "rewriteTags"],
];
const SETTINGS = { site: SITE, routes: [{ path: "/old/:id", canonical: "/new/:id" }] };
const JSON_SETTINGS = JSON.stringify(SETTINGS);
const ENTRIES = {
  fromVar: "worker",
  inCode: `createWorker(${JSON_SETTINGS})`,
  wrapped: `withCanonical({ fetch: () => reached.push("the app") }, ${JSON_SETTINGS})`,
};

/** A Worker that answers with the stages that ran before its first request. */
async function watched(entry) {
  const source = await bundle(
    `import worker, { createWorker, withCanonical } from "./src/index.ts";
    globalThis.kept = ${entry};
    export default { fetch: () => Response.json([...new Set(reached)]) };`,
    false,
  );
  const start = new RegExp(`function (${STAGES.join("|")})\\(.*\\) \\{$`, "gm");
  return `const reached = [];${source.replace(start, '$& reached.push("$1");')}`;
}

const site = useSite({}, async () => {
  const workers = {};
  for (const [name, entry] of Object.entries(ENTRIES))
    workers[name] = { script: await watched(entry), settings: name === "fromVar" ? SETTINGS : undefined };
  return workers;
});

test.each(Object.keys(ENTRIES))("%s: start-up reaches every stage, and not the app", async (name) => {
  expect(JSON.parse((await site[name].send("/")).text).sort()).toEqual(STAGES.toSorted());
});
