/** The Worker around another Worker, the app, which it treats as its origin. */
import type { Context } from "hono";
import { AppError, AppOrigin } from "./proxy/app-origin.ts";
import { executionContextOf } from "./serve/middleware.ts";
import type { Compiled } from "./settings/compile.ts";
import { type CanonicalWorker, type Env, inFrontOf } from "./worker.ts";

/** A Worker's default export. `fetch` is optional only because it is in Cloudflare's `ExportedHandler`. */
export interface WorkerApp {
  fetch?(request: never, env: never, context: never): unknown;
}

const NO_FETCH =
  "withCanonical needs an object with a fetch method, as in withCanonical({ fetch(request, env, ctx) { … } }). For a WorkerEntrypoint class, see docs/library.md in the edge-canonical package.";

/** The app's own and inherited methods, such as `scheduled`, each bound so that its `this` stays the app. */
function boundMethods(app: object): Map<string, unknown> {
  const methods = new Map<string, unknown>();
  for (let owner = app; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && name !== "constructor" && !methods.has(name))
        methods.set(name, value.bind(app));
    }
  }
  return methods;
}

/** No `passThroughOnException` here: whether an error falls back to the zone's origin is the app's choice. */
function throwAgain(error: Error): never {
  throw error;
}

function fetchAround(app: CanonicalWorker, settingsOf: (env: Env) => Compiled): CanonicalWorker["fetch"] {
  // Hono drops the body of an answer to HEAD, but the runtime takes `Content-Length` from it.
  const headContexts = new WeakMap<Request, Context>();
  const originOf = (context: Context): AppOrigin => {
    const { raw } = context.req;
    if (raw.method === "HEAD") headContexts.set(raw, context);
    return new AppOrigin(raw, (request) => app.fetch(request, context.env, executionContextOf(context)));
  };
  const worker = inFrontOf(originOf, settingsOf, throwAgain);
  return async (request, env, context) => {
    try {
      const response = await worker.fetch(request, env, context);
      return headContexts.get(request)?.res ?? response;
    } catch (error) {
      throw error instanceof AppError ? error.cause : error;
    }
  };
}

/** A new object that has all the app's handlers, and our `fetch`. The app itself is not changed. */
export function wrap<App extends WorkerApp>(app: App, settingsOf: (env: Env) => Compiled): App {
  if (typeof app?.fetch !== "function") throw new TypeError(NO_FETCH);
  const methods = boundMethods(app).set("fetch", fetchAround(app as CanonicalWorker, settingsOf));
  const wrapped = Object.create(app);
  // Defined and not assigned, because the app may be frozen.
  for (const [name, value] of methods)
    Object.defineProperty(wrapped, name, { value, enumerable: true, writable: true, configurable: true });
  return wrapped;
}
