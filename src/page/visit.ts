/** One request, with what the steps that handle it share. */
import type { OverrideLookup } from "../overrides/lookup.ts";
import { type Resolution, resolve } from "../resolve/resolve.ts";
import type { Config } from "../settings/config.ts";
import { configFor, type PerHost } from "../settings/hosts.ts";
import type { Steering } from "./signals.ts";

/** Where responses come from: the proxied server, or the rest of a Hono app. */
export interface Origin {
  /** Sends the visitor's request, once, with other headers if they are given. */
  forward(headers?: Headers): Promise<Response>;
  /** Makes a GET of our own for a public URL. Missing where that cannot be done. */
  get?: ((url: string, headers: Headers) => Promise<Response>) | undefined;
  /** The origin's own host, if it has one. */
  host?: string | undefined;
  /** What a Hono handler asked for. */
  steering?: Steering;
  /** Its bodies are made in this isolate, and the runtime cannot pipe all of those. */
  inProcess?: boolean;
}

export class Visit {
  readonly request: Request;
  readonly configs: PerHost<Config>;
  /** The one for the request's host. */
  readonly config: Config;
  readonly origin: Origin;
  overrides: OverrideLookup | undefined;
  #url: URL | undefined;
  #resolution: Resolution | undefined;

  constructor(request: Request, configs: PerHost<Config>, host: string, origin: Origin) {
    this.request = request;
    this.configs = configs;
    this.config = configFor(configs, host);
    this.origin = origin;
  }

  /** Made on first use, as is `resolution`, because assets need neither. */
  get url(): URL {
    this.#url ??= new URL(this.request.url);
    return this.#url;
  }

  /** What the settings say, before the page has had its say. */
  get resolution(): Resolution {
    this.#resolution ??= resolve(this.config.site, this.url);
    return this.#resolution;
  }

  /** Whether the response is none of our business, whatever it holds. */
  get isOffLimits(): boolean {
    const { reason } = this.resolution;
    return reason === "route-off" || reason === "outside-base" || reason === "url-too-long";
  }
}
