/** Reaches a Worker that `withCanonical` wraps: a call to its `fetch`, in the same isolate. */
import { gatewayError } from "./gateway-error.ts";
import { hostOf } from "./origin.ts";

/** Carries what the app threw through Hono, which would replace any value that is not an `Error`. */
export class AppError extends Error {}

export class AppOrigin {
  readonly isFetched = false;
  readonly hasTrueLengths = false;
  readonly #request: Request;
  readonly #callApp: (request: Request) => Response | Promise<Response>;

  constructor(request: Request, callApp: (request: Request) => Response | Promise<Response>) {
    this.#request = request;
    this.#callApp = callApp;
  }

  async forward(): Promise<Response> {
    try {
      const response = await this.#callApp(this.#request);
      // The runtime would throw too. Hono would make up an empty 200.
      if (!response) throw new TypeError("The app's fetch did not return a Response.");
      return response;
    } catch (cause) {
      throw new AppError("The app threw.", { cause });
    }
  }

  /** The visitor did not make this request, so the app's error is logged and not thrown at them. */
  async get(url: string, headers: Headers): Promise<Response> {
    // Made from the visitor's request, so that it has the same `cf`.
    const request = new Request(new Request(url, this.#request), { method: "GET", headers });
    if (headers.has("host")) request.headers.set("host", hostOf(url));
    try {
      return await this.#callApp(request);
    } catch (error) {
      return gatewayError("origin-unreachable", request, error);
    }
  }
}
