/** `edge-canonical/hono`: the same work as middleware, for a Hono app on Workers that renders its own pages. */
import type { Context, MiddlewareHandler } from "hono";
import { serve } from "./page/serve.ts";
import type { Steering } from "./page/signals.ts";
import type { Origin } from "./page/visit.ts";
import { hostOf } from "./proxy/origin.ts";
import { compileSettings } from "./settings/compile.ts";
import type { Settings } from "./settings/settings.ts";
import type { Env } from "./worker.ts";

export type { RouteSettings, Settings } from "./settings/settings.ts";

/** `c.var.canonical`: how a handler steers its page's canonical. */
export interface PageCanonical {
  /** A true override: a path on the site, or an http(s) URL. */
  set(url: string): void;
  /** Leaves these query parameters out. */
  exclude(...names: string[]): void;
}

declare module "hono" {
  interface ContextVariableMap {
    canonical: PageCanonical;
  }
}

export interface MiddlewareOptions {
  /** The app itself. `redirect` needs it, to check that a target answers 200. */
  app?: { fetch(request: Request, env?: never, context?: never): Response | Promise<Response> };
}

/** Requests that the middleware makes of its own app, which want the app's bare answer. */
const ownRequests = new WeakSet<Request>();

function executionContextOf(context: Context): unknown {
  try {
    return context.executionCtx;
  } catch {
    // Hono throws where there is none, as under `app.request()`.
    return undefined;
  }
}

/**
 * @example
 * app.use(canonical({ site: "https://example.com" }));
 * app.get("/sale", (c) => {
 *   c.var.canonical.set("/products");
 *   return c.html(page);
 * });
 */
export function canonical(settings: Settings, { app }: MiddlewareOptions = {}): MiddlewareHandler {
  const compiled = compileSettings(settings);
  return async function canonicalMiddleware(context, next) {
    const request = context.req.raw;
    const steering: Steering = { sets: [], excludes: [] };
    context.set("canonical", {
      set: (url) => void steering.sets.push(url),
      exclude: (...names) => void steering.excludes.push(...names),
    });
    if (ownRequests.has(request)) return next();

    const origin: Origin = {
      steering,
      inProcess: true,
      async forward(headers) {
        if (headers) context.req.raw = new Request(request, { headers });
        await next();
        return context.res;
      },
      get:
        app &&
        (async (url, headers) => {
          const own = new Request(url, { headers });
          // The app's own compression would hide the head.
          own.headers.delete("accept-encoding");
          ownRequests.add(own);
          return app.fetch(own, context.env as never, executionContextOf(context) as never);
        }),
    };
    const store = (context.env as Env | undefined)?.CANONICAL_OVERRIDES;
    const response = await serve(request, hostOf(request.url), compiled, origin, store);
    if (response === context.res) return;
    // Hono copies an old response's headers over a new one's, unless the old one is cleared first.
    context.res = undefined;
    context.res = response;
  };
}
