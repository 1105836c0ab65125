/** The Worker: a Hono app with one handler, which proxies the origin and tags its pages. */
import { Hono } from "hono/tiny";
import { log } from "./log.ts";
import type { OverrideStore } from "./overrides/lookup.ts";
import { serve } from "./page/serve.ts";
import { hostOf, type OriginBinding, ProxiedOrigin } from "./proxy/origin.ts";
import type { Compiled } from "./settings/compile.ts";

/** The Worker's variable and bindings. */
export interface Env {
  /** The settings, as a table or as JSON text. */
  CANONICAL?: unknown;
  /** A service or static assets to use as the origin. */
  ORIGIN?: OriginBinding;
  /** A KV namespace of stored overrides. */
  CANONICAL_OVERRIDES?: OverrideStore;
}

export interface CanonicalWorker {
  fetch(request: Request, env?: Env, context?: unknown): Response | Promise<Response>;
}

export function buildWorker(settingsOf: (env: Env) => Compiled): CanonicalWorker {
  // Routing is the resolver's job, so Hono need not decode the path.
  const app = new Hono<{ Bindings: Env }>({ getPath: () => "/" });
  // One handler that returns the response: after `c.res = …`, Hono would bring deleted headers back.
  app.all("/", ({ req: { raw: request }, env }) => {
    const settings = settingsOf(env);
    const host = hostOf(request.url);
    const binding = typeof env.ORIGIN?.fetch === "function" ? env.ORIGIN : undefined;
    const origin = new ProxiedOrigin(request, binding, settings.origins);
    return serve(request, host, settings, origin, env.CANONICAL_OVERRIDES);
  });
  // Hono would answer 500. Thrown on, the error lets a Worker on a route fall back to the zone's origin.
  app.onError((error, context) => {
    log("internal-error", context.req.raw, error);
    context.executionCtx.passThroughOnException();
    throw error;
  });
  return { fetch: (request, env = {}, context) => app.fetch(request, env, context as ExecutionContext) };
}
