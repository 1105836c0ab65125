/** `--remote` goes through the real wrangler, here to a stand-in for Cloudflare's API. */
import { expect, test, vi } from "vitest";
import { findUnconfirmed } from "../../src/cli/overrides/confirm.ts";
import { scratch, wranglerToml } from "../support/cli.js";
import { inProcess } from "../support/in-process.js";
import { startKvApi } from "../support/kv-api.js";
import { SITE } from "../support/worker.js";

// A test starts workerd or wrangler up to a dozen times, which is slow on a loaded machine.
vi.setConfig({ testTimeout: 240_000 });

const [TOP, STAGING] = ["a", "b"].map((digit) => digit.repeat(32));
const bound = (id) => `kv_namespaces = [{ binding = "CANONICAL_OVERRIDES", id = "${id}" }]`;
const toml = `${wranglerToml("", bound(TOP))}
[env.staging]
${bound(STAGING)}
vars.CANONICAL.site = "${SITE}"`;
const LONG = `/${"x".repeat(1500)}`;

function entry(path, target) {
  const metadata = { from: SITE + path, to: SITE + target };
  return [`v1:${metadata.from}`, { key: `v1:${metadata.from}`, value: JSON.stringify(metadata), metadata }];
}

async function setUp(files, ...entries) {
  const api = await startKvApi(TOP, STAGING);
  for (const id of [TOP, STAGING]) api.namespaces[id] = new Map(entries);
  const folder = scratch({ "wrangler.toml": toml, ...files });
  return {
    api,
    overrides: (...args) => inProcess(folder, ["overrides", ...args, "--remote"], { env: api.env }),
    paths: (id = TOP) => [...api.namespaces[id].keys()].map((key) => key.replace(`v1:${SITE}`, "")),
  };
}

test("rows are imported, exported and removed", async () => {
  const { overrides, paths } = await setUp({ "a.csv": `/a,/b\n${LONG},/c\n` });
  expect(await overrides("import", "a.csv")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Wrote 2 overrides to remote KV of the top level"),
  });
  expect((await overrides("export", "--json")).json.overrides).toEqual([
    { from: `${SITE}/a`, to: `${SITE}/b` },
    { from: SITE + LONG, to: `${SITE}/c` },
  ]);
  await overrides("remove", LONG);
  expect(paths()).toEqual(["/a"]);
});

test.each([
  { args: [], emptied: STAGING, kept: TOP, named: 'the environment "staging"' },
  { args: ["--env", ""], emptied: TOP, kept: STAGING, named: "the top level" },
])(
  "with CLOUDFLARE_ENV in .env, remove --all $args empties $named",
  async ({ args, emptied, kept, named }) => {
    const { overrides, paths } = await setUp({ ".env": "CLOUDFLARE_ENV=staging\n" }, entry("/a", "/b"));
    expect((await overrides("remove", "--all", ...args)).stdout).toContain(named);
    expect([paths(emptied), paths(kept)]).toEqual([[], ["/a"]]);
  },
);

test("--prune writes, reads back and then removes, while the listing lags", async () => {
  const { api, overrides, paths } = await setUp({ "a.csv": "/new,/b" }, entry("/old", "/b"));
  api.listing = new Map(api.namespaces[TOP]);
  expect((await overrides("import", "a.csv", "--prune")).code).toBe(0);
  expect(api.calls).toEqual(["GET keys", "PUT bulk", "POST bulk/get", "DELETE bulk"]);
  expect(paths()).toEqual(["/new"]);
});

test("a write that failed unseen is not counted, and nothing is pruned", async () => {
  const rows = Array.from({ length: 150 }, (_, n) => `/p/${n},/b`);
  const { api, overrides, paths } = await setUp({ "a.csv": rows.join("\n") }, entry("/old", "/b"));
  api.failing.push(`v1:${SITE}/p/7`);
  expect(await overrides("import", "a.csv", "--prune")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Wrote 149 overrides"),
    stderr: expect.stringMatching(/\/p\/7 was sent, but.*nothing was removed/s),
  });
  expect(paths()).toContain("/old");
});

test("rows that the listing still shows after their removal are written again", async () => {
  const { api, overrides, paths } = await setUp({ "a.csv": "/a,/b" });
  api.listing = new Map([entry("/a", "/b")]);
  expect((await overrides("import", "a.csv", "--json")).json).toMatchObject({ written: 1, unchanged: 0 });
  expect(paths()).toEqual(["/a"]);
});

test("a large import waits for the listing, and reads only what that still lacks", async () => {
  const sent = Array.from({ length: 5000 }, (_, n) => ({ from: `${SITE}/${n}`, to: SITE }));
  const listings = [[], sent.slice(1).map((metadata) => ({ name: `v1:${metadata.from}`, metadata }))];
  const read = [];
  const get = async (keys) => keys.map((key) => read.push(key) && null);
  expect(await findUnconfirmed({ lagMs: 1, list: async () => listings.shift(), get }, sent)).toEqual([
    sent[0],
  ]);
  expect(read).toEqual([`v1:${SITE}/0`]);
});
