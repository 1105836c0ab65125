/** The Worker: a Hono app of the canonical middleware, in front of a handler that proxies the origin. */
import type { Context } from "hono";
import { Hono } from "hono/tiny";
import type { OverrideStore } from "./overrides/lookup.ts";
import { type OriginBinding, ProxiedOrigin } from "./proxy/origin.ts";
import { log } from "./runtime/log.ts";
import { canonicalMiddleware, executionContextOf } from "./serve/middleware.ts";
import type { Origin } from "./serve/visit.ts";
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

type WorkerContext = Context<{ Bindings: Env }>;

/** The middleware, in front of one handler that sends every request to the origin. */
export function inFrontOf(
  originOf: (context: WorkerContext) => Origin & { forward(): Promise<Response> },
  settingsOf: (env: Env) => Compiled,
  onError: (error: Error, context: WorkerContext) => never,
): CanonicalWorker {
  // Routing is the resolver's job, so Hono need not decode the path.
  const app = new Hono<{ Bindings: Env }>({ getPath: () => "/" });
  app.use(canonicalMiddleware(({ env }) => settingsOf(env), originOf));
  app.all("/", (context) => originOf(context).forward());
  app.onError(onError);
  return { fetch: (request, env = {}, context) => app.fetch(request, env, context as ExecutionContext) };
}

/** Hono would answer 500. If the error is thrown again, a Worker on a route falls back to the zone's origin. */
function fallBackToZone(error: Error, context: WorkerContext): never {
  log("internal-error", context.req.raw, error);
  executionContextOf(context)?.passThroughOnException();
  throw error;
}

export function buildWorker(settingsOf: (env: Env) => Compiled): CanonicalWorker {
  const originOf = ({ req, env }: WorkerContext): ProxiedOrigin =>
    new ProxiedOrigin(req.raw, env.ORIGIN, settingsOf(env).origins);
  return inFrontOf(originOf, settingsOf, fallBackToZone);
}
