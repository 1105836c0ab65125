/** `npm start`: the real Worker on workerd, in front of the demo site, or with `--origin` of your own server. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { parseArgs } from "node:util";
import { writeStandalone } from "../scripts/bundle.ts";
import { loadSettings } from "../src/cli/config/project.ts";
import { COMPATIBILITY, startWorkerd, workerScript } from "../src/cli/workerd/local-worker.ts";
import { createResolver, type Settings } from "../src/resolver.ts";
import { DEMO_SETTINGS, demoSite } from "./site.ts";

const USAGE = "Usage: npm start -- [--origin http://localhost:3000] [--port 8787]";

async function listen(port: number, handle = demoSite): Promise<ReturnType<typeof createServer>> {
  const server = createServer(handle);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}

async function start(): Promise<void> {
  const { values } = parseArgs({
    options: { origin: { type: "string" }, port: { type: "string", default: "8787" } },
  });
  const port = Number(values.port);
  const probe = await listen(port).catch(() => {
    throw new Error(`Port ${values.port} is in use, or is not a valid port. Choose another with --port.`);
  });
  await once(probe.close(), "close");

  const demo = values.origin === undefined ? await listen(0) : undefined;
  const origin = values.origin ?? `http://127.0.0.1:${(demo?.address() as AddressInfo | undefined)?.port}`;
  const settings: Settings = {
    ...(demo ? DEMO_SETTINGS : (await loadSettings({})).settings),
    origin,
    debug: true,
  };
  // It throws if the origin is no URL, and says why.
  createResolver(settings);
  await writeStandalone();
  const miniflare = await startWorkerd({
    ...COMPATIBILITY,
    port,
    modules: true,
    script: await workerScript(),
    bindings: { CANONICAL: JSON.stringify(settings) },
  });
  const url = `http://localhost:${(await miniflare.ready).port}`;
  console.log(
    `The Worker is at ${url}, in front of ${demo ? "the demo site" : `${origin}, with wrangler.toml's settings`}.`,
  );
  if (demo) console.log(`Try ${url}/example/mapped?z=2&source=fb&id=extra`);
  console.log("Ctrl-C stops it.");
}

await start().catch((error: Error) => {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
});
