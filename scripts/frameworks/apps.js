/**
 * Installs, builds and starts the apps in apps/. That happens outside the repository, in FRAMEWORKS_DIR
 * or a temporary folder. The folder is kept, so a later run repeats only the steps whose input changed.
 */
import { execSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startOrigin } from "../../test/support/http.js";

export const CACHE = process.env.FRAMEWORKS_DIR ?? join(tmpdir(), "edge-canonical-frameworks");

export const APP_ENV = {
  ...process.env,
  NODE_ENV: "production",
  ASTRO_TELEMETRY_DISABLED: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_METRICS: "false",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};

const WRANGLER_DEV =
  "node_modules/wrangler/bin/wrangler.js dev --ip 127.0.0.1 --port PORT --inspector-port 0";
/** Node's arguments that serve each app once it is built. */
const SERVERS = {
  astro: WRANGLER_DEV,
  next: "node_modules/next/dist/bin/next start -H 127.0.0.1 -p PORT",
  nuxt: ".output/server/index.mjs",
  svelte: WRANGLER_DEV,
  turbo: "server.js",
  vitepress: "node_modules/vitepress/bin/vitepress.js preview --port PORT",
};
const START_TIMEOUT_MS = 120_000;

export function sourceOf(name) {
  return fileURLToPath(new URL(`apps/${name}`, import.meta.url));
}

function fingerprintOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const hash = createHash("sha256");
  for (const file of files.sort()) hash.update(relative(folder, file)).update(readFileSync(file));
  return hash.digest("hex");
}

/** Runs `step`, unless the file `stamp` says that it last succeeded with the same input. */
function runIfChanged(stamp, input, step) {
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === input) return;
  step();
  writeFileSync(stamp, input);
}

/** Gives the folder of the built app, which has its `node_modules`. */
export function buildApp(name) {
  const source = sourceOf(name);
  const folder = join(CACHE, name);
  const run = (command) => execSync(command, { cwd: folder, env: APP_ENV, stdio: "inherit" });
  runIfChanged(join(folder, ".built"), fingerprintOf(source), () => {
    const old = existsSync(folder) ? readdirSync(folder) : [];
    for (const entry of old.filter((entry) => entry !== "node_modules"))
      rmSync(join(folder, entry), { recursive: true });
    cpSync(source, folder, { recursive: true });
    const manifest = readFileSync(join(source, "package.json"), "utf8");
    runIfChanged(join(folder, "node_modules/.installed"), manifest, () =>
      run("npm install --no-audit --no-fund"),
    );
    run("npm run build --if-present");
  });
  return folder;
}

/** Serves the app that is built in `folder`, on a free port of loopback. */
export async function startApp(name, folder = buildApp(name)) {
  const free = await startOrigin();
  free.close();
  const { port } = new URL(free.url);
  const server = spawn(process.execPath, SERVERS[name].replace("PORT", port).split(" "), {
    cwd: folder,
    env: { ...APP_ENV, HOST: "127.0.0.1", PORT: port },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const close = async () => server.kill() && (await once(server, "exit"));
  const deadline = AbortSignal.timeout(START_TIMEOUT_MS);
  while (server.exitCode === null && !deadline.aborted) {
    const response = await fetch(free.url, { signal: deadline }).catch(() => sleep(200));
    if (response) return { url: free.url, close };
  }
  await close();
  throw new Error(
    `The ${name} app in ${folder} did not answer at ${free.url}. Delete the folder to rebuild it.`,
  );
}
