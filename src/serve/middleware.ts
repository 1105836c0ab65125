/** The Hono middleware that does all the work, in front of the proxy or of an app's own handlers. */
import type { Context, MiddlewareHandler } from "hono";
import type { Directives } from "../choose/signals.ts";
import type { OverrideStore } from "../overrides/lookup.ts";
import { log } from "../runtime/log.ts";
import type { Compiled } from "../settings/compile.ts";
import { describeProblem } from "../settings/problem.ts";
import { passOn } from "./answer.ts";
import { asksForOriginal, markOriginal, original } from "./original.ts";
import { serve } from "./serve.ts";
import { type Origin, Visit, type VisitContext } from "./visit.ts";

/** `c.var.canonical`: how a handler sets or changes its page's canonical. */
export interface PageCanonical {
  /** Names the canonical exactly as given: a path on the site, or an http(s) URL. */
  set(url: string): void;
  /** Leaves these query parameters out. */
  exclude(...names: string[]): void;
}

export function executionContextOf(context: Context): Context["executionCtx"] | undefined {
  try {
    return context.executionCtx;
  } catch {
    // Hono throws where there is none, as under `app.request()`.
    return undefined;
  }
}

async function answer(
  request: Request,
  { configs, problems }: Compiled,
  context: VisitContext,
): Promise<Response> {
  if (!configs) log("invalid-settings", request, problems.slice(0, 10).map(describeProblem).join(" | "));
  const visit = configs && new Visit(request, configs, context);
  const isAsked = asksForOriginal(request);
  if (isAsked && visit?.config.debug) return original(await context.forward(), context.directives);
  const response = visit ? await serve(visit) : passOn(await context.forward());
  return isAsked ? markOriginal(response, "off") : response;
}

/** If `originOf` gives no origin, the request is one that we sent ourselves, and its answer is not edited. */
export function canonicalMiddleware(
  settingsOf: (context: Context) => Compiled,
  originOf: (context: Context) => Origin | undefined,
): MiddlewareHandler {
  return async function canonical(context, next) {
    const directives: Directives = { sets: [], excludes: [] };
    context.set("canonical", {
      set: (url) => void directives.sets.push(url),
      exclude: (...names) => void directives.excludes.push(...names),
    } satisfies PageCanonical);
    const origin = originOf(context);
    if (!origin) return next();

    const request = context.req.raw;
    const response = await answer(request, settingsOf(context), {
      origin,
      directives,
      store: (context.env as { CANONICAL_OVERRIDES?: OverrideStore } | undefined)?.CANONICAL_OVERRIDES,
      waitUntil: (work) => executionContextOf(context)?.waitUntil(work),
      async forward(headers) {
        if (headers) context.req.raw = new Request(request, { headers });
        await next();
        return context.res;
      },
    });
    if (response === context.res) return;
    // Hono copies an old response's headers over a new one's, unless the old one is cleared first.
    context.res = undefined;
    context.res = response;
  };
}
