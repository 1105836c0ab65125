/** `npm start`. */
import { spawn } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { openTab } from "./support/browser.js";
import { loadCases } from "./support/cases.js";
import { ROOT, run } from "./support/cli.js";
import { canonicalsIn } from "./support/head.js";
import { page } from "./support/http.js";
import { startSite } from "./support/sites.js";

async function start(...args) {
  const child = spawn(process.execPath, ["demo/start.ts", "--port", "0", ...args], { cwd: ROOT });
  onTestFinished(() => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 30_000 }).toContain("Ctrl-C");
  expect(output).not.toMatch(/^\s+at /m);
  return /http:\/\/localhost:\d+/.exec(output)[0];
}

test("the demo shows its canonical with the reason, and links every example", async (context) => {
  const { tab, errors } = await openTab(context);
  await tab.goto(`${await start()}/example/mapped?z=2&source=fb&id=extra`, { waitUntil: "networkidle" });
  expect(await tab.textContent("#found")).toBe("http://www.domain.com/someMapping/extra?z=2");
  expect(await tab.textContent("#reason")).toContain('won="/someMapping/:id"');
  const shown = await tab
    .locator("tr:has(a)")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  const examples = Object.entries(loadCases("urls")[0].urls).filter(([url]) => url.startsWith("/"));
  expect(shown).toEqual(expect.arrayContaining(examples));
  expect(errors).toEqual([]);
});

test("--origin puts it in front of another server", async () => {
  const site = await startSite(() => page());
  const response = await fetch(`${await start("--origin", site.url)}/a?gclid=1`);
  expect(canonicalsIn(await response.text())).toEqual([expect.stringMatching(/^https?:\/\/[^/]+\/a$/)]);
});

test("a bad origin gets a message", async () => {
  const result = await run(process.execPath, ["demo/start.ts", "--port", "0", "--origin", "localhost:3000"], {
    cwd: ROOT,
  });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("does not start with http://") });
});
