/** Pages that work without the Worker and not behind it, in real workerd and a real browser. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSettings } from "../../src/cli/config/project.ts";
import { preview } from "../support/audits.js";
import { scratch, wranglerToml } from "../support/cli.js";
import { inBrowser, js, rendering, scripted, startPaths } from "../support/rendering.js";
import { article, prose, startSite } from "../support/sites.js";

const OURS = 'document.querySelector("link[rel=canonical]")';

/** Serves a page for each script, and counts how often each page is rendered. */
async function previewing(scripts, body = `<main>${article("tea", 60)}</main>`) {
  const renderings = {};
  const site = await startSite(({ pathname, searchParams }) => {
    if (pathname !== "/count.js") {
      const count = `<script src="/count.js?of=${pathname}"></script>`;
      return pathname in scripts ? scripted(scripts[pathname], count, body) : undefined;
    }
    const path = searchParams.get("of");
    renderings[path] = (renderings[path] ?? 0) + 1;
    return js(`const nth = ${renderings[path]}`, { "cache-control": "no-store" });
  });
  const config = join(scratch({ "wrangler.toml": wranglerToml() }), "wrangler.toml");
  const load = await rendering(site, {
    publicSite: "https://example.com",
    preview: await loadSettings({ config }),
  });
  const breakages = {};
  for (const path of Object.keys(scripts)) breakages[path] = (await load(path)).breakage;
  return { breakages, renderings };
}

inBrowser("under --preview --render", () => {
  test("a page that throws, empties itself or leaves only behind the Worker is broken", async () => {
    const counting =
      'if (document.head.children.length > 3) throw new Error("Unexpected node " + Math.random())';
    const { breakages, renderings } = await previewing({
      "/a/fine": "",
      "/a/throws": `setTimeout(() => missing()); ${counting}`,
      "/a/too": counting,
      "/b/fine": "",
      "/b/crashes": `if (${OURS}) document.querySelector("main").textContent = "${prose("sorry", 90).replace(/\w+/g, "x$&")}"`,
      "/c/leaves": `if (${OURS}) location = "/elsewhere"`,
    });
    const thrown = { errors: [expect.stringMatching(/^Error: Unexpected node/)], losesContent: false };
    const lost = { errors: [], losesContent: true };
    expect(breakages).toEqual({
      "/a/throws": thrown,
      "/a/too": thrown,
      "/b/crashes": lost,
      "/c/leaves": lost,
    });
    expect([renderings["/a/throws"], renderings["/a/too"]]).toEqual([6, 2]);
  });

  test("audit reports it as breaks-page, and the setting that it offers ends it", async () => {
    const site = await startPaths({ "/": scripted(`if (${OURS}) throw new Error("Two canonicals")`) });
    const { code, json } = await preview(site, "", ["--render", "--timeout", "60"]);
    const [found] = json.findings;
    expect([code, found.code, found.url]).toEqual([1, "breaks-page", `${site.url}/`]);
    expect(found.message).toContain('throws "Error: Two canonicals"');
    const fixed = await preview(site, `routes = [${/{ path .*/.exec(found.message)[0]}]`, [
      "--render",
      "--timeout",
      "60",
    ]);
    expect(fixed.json.findings.map(({ code }) => code)).not.toContain("breaks-page");
  });

  test("an app that silently stays empty is broken", async () => {
    const fill = `root.innerHTML = "${article("app", 40)}"`;
    const { breakages } = await previewing(
      { "/fine": fill, "/empty": `if (!${OURS}) ${fill}` },
      '<div id="root"></div>',
    );
    expect(breakages).toEqual({ "/empty": { errors: [], losesContent: true } });
  });

  test("what the bare page does too, or does now and then, does not count, and costs few renderings", async () => {
    const { breakages, renderings } = await previewing({
      "/a/1": "gtag()",
      "/a/2": "gtag()",
      "/a/3": "",
      "/every-second/1": 'if (nth % 2) throw new Error("flaky")',
      "/once/1": 'if (nth === 1) document.querySelector("main").remove()',
      "/random/1":
        'document.querySelector("main").textContent = [..."abcdefgh"].map((letter) => letter.repeat(nth + 1)).join(" ")',
    });
    expect(breakages).toEqual({});
    expect(renderings).toMatchObject({ "/a/1": 2, "/a/2": 1, "/a/3": 1 });
  });
});

inBrowser("under --render", () => {
  test("errors that are uncaught or logged are kept, and other log lines are not", async () => {
    const script =
      'try { caught() } catch {} console.error("Error: a note"); try { logged() } catch (error) { console.error("Failed:", error) } Promise.reject(new RangeError("late")); setTimeout(() => { throw "text" }, 2000); null.x';
    const load = await rendering(await startPaths({ "/": scripted(script), "/fine": scripted("") }));
    expect((await load("/")).scriptErrors).toEqual([
      "ReferenceError: logged is not defined",
      expect.stringMatching(/^TypeError: Cannot read/),
      "RangeError: late",
      "text",
    ]);
    expect((await load("/fine")).scriptErrors).toBeUndefined();
  });
});
