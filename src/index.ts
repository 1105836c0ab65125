/** `edge-canonical`: the Worker. */

import { type Compiled, compileSettings } from "./settings/compile.ts";
import type { Settings } from "./settings/settings.ts";
import { warmUp } from "./warm-up.ts";
import { buildWorker, type CanonicalWorker, type Env } from "./worker.ts";
import { type WorkerApp, wrap } from "./wrap.ts";

export type { RouteSettings, Settings } from "./settings/settings.ts";
export type { CanonicalWorker, Env } from "./worker.ts";

function fixedSettings(settings: Settings): () => Compiled {
  const compiled = compileSettings(settings);
  warmUp(compiled);
  return () => compiled;
}

/**
 * The Worker with its settings in code, which lifts the 5 KB limit of a var. They compile at start-up.
 *
 * @example
 * export default createWorker({ site: "https://example.com", exclude: ["sort"] });
 */
export function createWorker(settings: Settings): CanonicalWorker {
  return buildWorker(fixedSettings(settings));
}

/**
 * Gives canonicals to the pages of a site that is a Worker already. The app's other handlers stay.
 * The settings come from the `CANONICAL` var, unless they are given.
 *
 * @example
 * import app from "./my-worker";
 * export default withCanonical(app);
 */
export function withCanonical<App extends WorkerApp>(app: App, settings?: Settings): App {
  return wrap(app, settings === undefined ? settingsOf : fixedSettings(settings));
}

/** Keyed by the var's value, because a deploy that changes only vars may keep the isolate. */
let cached: { value: unknown; compiled: Compiled } | undefined;

function settingsOf({ CANONICAL: value }: Env): Compiled {
  if (!cached || cached.value !== value) cached = { value, compiled: compileSettings(value) };
  return cached.compiled;
}

// Compiles the var at start-up. Where the module is missing, as in Node, the first request does that.
import("cloudflare:workers").then(({ env }) => warmUp(settingsOf(env))).catch(() => undefined);

/** The Worker that reads its settings from the `CANONICAL` var. */
const worker: CanonicalWorker = /* @__PURE__ */ buildWorker(settingsOf);

export default worker;
