/** The settings compile at start-up, and nothing depends on that. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { bundle } from "../scripts/bundle.ts";
import { ROOT } from "./support/cli.js";
import { canonicalsIn } from "./support/head.js";
import { page, reply } from "./support/http.js";
import { SITE, useSite } from "./support/worker.js";

/** Stands for a deploy that changes the var and keeps the isolate. */
const REDEPLOYED = `import worker from "./src/index.ts";
export default {
  fetch(request, env, context) {
    const site = request.headers.get("x-site");
    return worker.fetch(request, site ? { CANONICAL: { ...env.CANONICAL, site } } : env, context);
  },
};`;

const site = useSite({ redeployed: {} }, async () => ({ redeployed: { script: await bundle(REDEPLOYED) } }));

test("a changed var is noticed, and start-up neither fetches nor logs", async () => {
  site.origin.handle = reply(page());
  const seen = [];
  for (const headers of [{}, { "x-site": "https://example.org" }, {}])
    seen.push(...canonicalsIn((await site.redeployed.send("/a", { headers })).text));
  expect(seen).toEqual([`${SITE}/a`, "https://example.org/a", `${SITE}/a`]);
  expect([site.origin.requests.length, site.logs]).toEqual([3, []]);
});

test("the entries load in Node, and choose/ runs there", () => {
  const script = `
    const [{ default: worker, createWorker }, { canonical }] = await Promise.all(
      ["./src/index.ts", "./src/hono.ts", "./src/resolver.ts"].map((entry) => import(entry)),
    );
    const { compileSettings } = await import("./src/settings/compile.ts");
    const { subjectOf } = await import("./src/choose/subject.ts");
    const { noSignals } = await import("./src/choose/signals.ts");
    const { choose } = await import("./src/choose/choose.ts");
    const settings = { site: "${SITE}" };
    const subject = subjectOf(compileSettings(settings).configs, new URL("http://example.org/a?gclid=1"));
    const kinds = [worker.fetch, createWorker(settings).fetch, canonical(settings)].map((made) => typeof made);
    console.log(...kinds, choose(subject, noSignals()).canonical);`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT });
  expect(String(printed)).toBe(`function function function ${SITE}/a\n`);
});
