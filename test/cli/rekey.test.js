/** The upgrade step, on the rows that version 0.1.0 stored. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openLocal } from "../../src/cli/overrides/local.ts";
import { describeStale, findStale } from "../../src/cli/overrides/stale.ts";
import { compileSettings } from "../../src/settings/compile.ts";
import { ROOT, scratch } from "../support/cli.js";
import { canonicalsIn } from "../support/head.js";
import { page } from "../support/http.js";
import { inProcess } from "../support/in-process.js";
import { startSite } from "../support/sites.js";
import { SITE, startWorkers } from "../support/worker.js";

// A test starts workerd or wrangler up to a dozen times, which is slow on a loaded machine.
vi.setConfig({ testTimeout: 240_000 });

const { settings, sheet, entries } = JSON.parse(readFileSync(join(ROOT, "test/cases/stored-0.1.0.json")));
const kvNamespaces = { CANONICAL_OVERRIDES: "0123456789abcdef0123456789abcdef" };
const LONG = `q=${"x".repeat(1100)}`;
const HELD = ["/a?s_cid=3", "/b?amp;utm_medium=e&x=1", "/forum?topic=12;PHPSESSID=abc"];
const short = (url) => url.replace(SITE, "");

async function oldProject(own = settings) {
  const bound = [{ binding: "CANONICAL_OVERRIDES", id: kvNamespaces.CANONICAL_OVERRIDES }];
  const folder = scratch({
    "wrangler.json": JSON.stringify({ kv_namespaces: bound, vars: { CANONICAL: own } }),
    "sheet.csv": sheet.join("\n"),
  });
  const resourcePersistencePath = join(folder, ".wrangler/state/v3");
  const namespace = await openLocal({ resourcePersistencePath, kvNamespaces });
  await namespace.put(entries).finally(namespace.close);
  const overrides = async (...args) => (await inProcess(folder, ["overrides", ...args, "--json"])).json;
  return { folder, resourcePersistencePath, overrides };
}

test("export has every row, and names those that are not found for their page", async () => {
  const { folder } = await oldProject();
  const { json, stderr } = await inProcess(folder, ["overrides", "export", "--json"]);
  expect(json.overrides.map((row) => JSON.stringify(row)).sort()).toEqual(
    entries.map(({ value }) => value).sort(),
  );
  expect(Object.fromEntries(json.stale.map(({ from, resolvesTo }) => [from, resolvesTo].map(short)))).toEqual(
    {
      "/?action=about": "/home/about",
      [`/?action=long&${LONG}`]: `/home/long?${LONG}`,
      "/?action=news&id=5&z=1": "/home/news/5?z=1",
      "/books/7?action=edit": "/book/edit/7",
      "/a?s_cid=3": "/a",
      "/b?amp;utm_medium=e&x=1": "/b?x=1",
      "/c?itm_term=x": "/c",
      "/forum?topic=12;PHPSESSID=abc": "/forum?topic=12",
    },
  );
  expect(stderr).toMatch(/\/a\?s_cid=3 resolves to .* would change that page's canonical/);
});

test("export and import --prune re-key the rows, and none takes over another page", async () => {
  const { resourcePersistencePath, overrides } = await oldProject();
  await overrides("export", "out.csv");
  const { written, held, warnings } = await overrides("import", "out.csv", "--prune");
  expect([written, held.map(({ from }) => short(from)), warnings.length]).toEqual([4, HELD, 3]);
  const after = await overrides("export", "out.csv");
  expect([after.overrides.length, after.stale.map(({ from }) => short(from))]).toEqual([12, HELD]);
  expect(await overrides("import", "out.csv", "--prune")).toMatchObject({ written: 0, removed: [] });

  const origin = await startSite(() => page());
  const started = await startWorkers(
    { worker: { settings: { ...settings, origin: origin.url }, kvNamespaces } },
    { resourcePersistencePath },
  );
  onTestFinished(started.close);
  const expected = {
    "/plain": "/t/plain",
    "/home/about": "/t/about",
    "/home/news/5?z=1": "/t/news",
    [`/home/long?${LONG}`]: "/t/long",
    "/book/edit/7": "/t/edit",
    "/guest/9": "/t/guest",
    "/c?itm_term=x": "/t/same",
    "/team": "/team",
    "/": "/",
    "/a": "/a",
    "/b?x=1": "/b?x=1",
  };
  for (const [path, to] of Object.entries(expected))
    expect([path, canonicalsIn((await started.worker.send(path)).text)]).toEqual([path, [SITE + to]]);
});

test("the sheet that filled the namespace takes over no page either", async () => {
  const { overrides } = await oldProject();
  const result = await overrides("import", "sheet.csv", "--prune", "--literal");
  expect(result.held.map(({ from }) => short(from))).toEqual(HELD);
  expect(result.overrides.map(({ from }) => short(from))).toEqual([
    "/home/about",
    "/home/news/5?z=1",
    "/book/edit/7",
    `/home/long?${LONG}`,
  ]);
});

test("a held row can be removed, or moved by writing its page's URL", async () => {
  const { folder, overrides } = await oldProject();
  expect((await overrides("remove", "/c?itm_term=x")).removed).toEqual([`${SITE}/c?itm_term=x`]);
  writeFileSync(join(folder, "a.csv"), "/a,/t/campaign");
  await overrides("import", "a.csv", "--prune");
  expect((await overrides("export")).overrides).toEqual([{ from: `${SITE}/a`, to: `${SITE}/t/campaign` }]);
});

test("without --prune, a row whose URL resolves to itself is not moved onto another page", async () => {
  const { folder, overrides } = await oldProject();
  writeFileSync(join(folder, "a.csv"), `${SITE}/?action=about,/t/new`);
  expect((await overrides("import", "a.csv")).overrides).toEqual([
    { from: `${SITE}/?action=about`, to: `${SITE}/t/new` },
  ]);
});

test("a parameter that the path overruled stays in the moved key", () => {
  const stored = [[`${SITE}/?action=about&controller=x`, `${SITE}/t`]];
  expect(findStale(compileSettings(settings).configs, stored)).toMatchObject([
    { resolvesTo: `${SITE}/home/about?controller=x` },
  ]);
});

test("a row that the settings have made needless is called so", () => {
  const row = { from: `${SITE}/a?s_cid=3`, to: `${SITE}/a`, resolvesTo: `${SITE}/a`, dropped: ["s_cid"] };
  expect(describeStale(row)).toMatch(/without its row.*Delete the row/);
});

test("the same step follows a change of the settings", async () => {
  const { overrides } = await oldProject({ ...settings, site: "https://www.example.com" });
  await overrides("export", "out.csv");
  await overrides("import", "out.csv", "--prune");
  const { overrides: rows, stale } = await overrides("export");
  expect(rows).toContainEqual({ from: "https://www.example.com/plain", to: `${SITE}/t/plain` });
  expect(stale.map(({ from }) => short(from))).toEqual(HELD);
});
