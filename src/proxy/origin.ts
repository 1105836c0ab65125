/** Reaches the origin: the `ORIGIN` binding, else the `origin` setting, else the zone's own. */
import type { Origin } from "../page/visit.ts";
import { gatewayError } from "./gateway-error.ts";
import { mapLocation } from "./location.ts";

export interface OriginBinding {
  fetch(request: Request): Promise<Response>;
}

/** Counts passes through this Worker. A few are allowed, for chained Workers and pages that call their own site. */
const HOPS_HEADER = "canonical-hops";
const MAX_HOPS = 4;

/** Cloudflare's answer when nothing accepts the connection, as when a custom domain fetches itself. */
const NO_CONNECTION = 522;

/** The host of an absolute URL as the runtime spells it, at less cost than parsing it. */
export function hostOf(url: string): string {
  const start = url.indexOf("//") + 2;
  return url.slice(start, url.indexOf("/", start));
}

/** Leaves only the codings that the runtime decodes, so that the head can be read. */
function limitCodings(headers: Headers): void {
  const accepted = headers.get("accept-encoding");
  if (accepted === null || /^(?:(?:gzip|br)(?:, ?|$))+$/.test(accepted)) return;
  const usable = accepted.split(",").filter((coding) => /^\s*(?:gzip|br)\s*(?:;|$)/i.test(coding));
  headers.set("accept-encoding", usable.join(",").trim() || "identity");
}

export class ProxiedOrigin implements Origin {
  readonly #request: Request;
  readonly #binding: OriginBinding | undefined;
  readonly #server: URL | undefined;

  constructor(request: Request, binding: OriginBinding | undefined, server: URL | undefined) {
    this.#request = request;
    this.#binding = binding;
    this.#server = binding ? undefined : server;
  }

  get host(): string | undefined {
    return this.#server?.host;
  }

  forward(headers?: Headers): Promise<Response> {
    const { url, method, body } = this.#request;
    return this.#send(url, method, headers ?? this.#request.headers, body);
  }

  get(url: string, headers: Headers): Promise<Response> {
    return this.#send(url, "GET", headers, null);
  }

  async #send(url: string, method: string, sent: Headers, body: ReadableStream | null): Promise<Response> {
    const request = this.#request;
    const binding = this.#binding;
    const server = this.#server;
    const host = hostOf(url);
    const inZone = !binding && !server;
    if (inZone && host.endsWith(".workers.dev")) return gatewayError("no-origin", request);
    // A request that has been through here has X-Forwarded-Host, so no other is marked.
    const hops = sent.has("x-forwarded-host") ? (Number(sent.get(HOPS_HEADER)?.match(/^\d+$/)) || 0) + 1 : 0;
    if (hops > MAX_HOPS) return gatewayError("origin-loop", request);

    let response: Response;
    try {
      // Joined as text: `new URL("//host/x", server)` would let a request choose the host.
      const target = server ? server.origin + url.slice(url.indexOf("//") + 2 + host.length) : url;
      const outgoing = new Request(target, {
        method,
        headers: sent,
        body,
        redirect: "manual",
        signal: request.signal,
      });
      const { headers } = outgoing;
      if (server || url !== request.url) headers.delete("host");
      headers.set("x-forwarded-host", host);
      headers.set("x-forwarded-proto", url.startsWith("https") ? "https" : "http");
      if (hops > 0) headers.set(HOPS_HEADER, String(hops));
      limitCodings(headers);
      response = await (binding ? binding.fetch(outgoing) : fetch(outgoing));
    } catch (error) {
      return gatewayError("origin-unreachable", request, error);
    }
    if (inZone && response.status === NO_CONNECTION) return gatewayError("no-origin", request);
    return server && response.headers.has("location")
      ? mapLocation(response, server, url, request)
      : response;
  }
}
