/** `edge-canonical/hono`: the Worker's middleware, for a Hono app on Workers that renders its own pages. */
import type { Context, MiddlewareHandler } from "hono";
import { canonicalMiddleware, executionContextOf, type PageCanonical } from "./serve/middleware.ts";
import type { Origin } from "./serve/visit.ts";
import { compileSettings } from "./settings/compile.ts";
import type { Settings } from "./settings/settings.ts";

export type { RouteSettings, Settings } from "./settings/settings.ts";
export type { PageCanonical };

declare module "hono" {
  interface ContextVariableMap {
    canonical: PageCanonical;
  }
}

export interface MiddlewareOptions {
  /** The app itself. `redirect` needs it, to check that a target answers 200. */
  app?: { fetch(request: Request, env?: never, context?: never): Response | Promise<Response> };
}

/** Requests that the middleware sends to its own app. Their answers are not edited. */
const ownRequests = new WeakSet<Request>();

function appOrigin(context: Context, app: MiddlewareOptions["app"]): Origin | undefined {
  if (ownRequests.has(context.req.raw)) return undefined;
  return {
    isFetched: false,
    hasTrueLengths: false,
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
  return canonicalMiddleware(
    () => compiled,
    (context) => appOrigin(context, app),
  );
}
