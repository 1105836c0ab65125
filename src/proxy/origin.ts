/** Reaches the origin: the `ORIGIN` binding, else the `origin` setting, else the zone's own. */

import { MAX_STATUS } from "../page/answer.ts";
import type { Origin } from "../page/visit.ts";
import { configFor, type PerHost } from "../settings/hosts.ts";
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
  if (accepted === null || accepted === "br, gzip") return;
  const usable = accepted.split(",").filter((coding) => /^\s*(?:gzip|br)\s*(?:;|$)/i.test(coding));
  headers.set("accept-encoding", usable.join(",").trim() || "identity");
}

function countHop(headers: Headers): number {
  const hops = Number(headers.get(HOPS_HEADER)?.match(/^\d+$/) ?? 0) + 1;
  headers.set(HOPS_HEADER, String(hops));
  return hops;
}

export class ProxiedOrigin implements Origin {
  readonly #request: Request;
  readonly #binding: OriginBinding | undefined;
  readonly #servers: PerHost<URL | undefined>;

  constructor(request: Request, binding: OriginBinding | undefined, servers: PerHost<URL | undefined>) {
    this.#request = request;
    this.#binding = binding;
    this.#servers = servers;
  }

  get host(): string | undefined {
    return this.#serverFor(hostOf(this.#request.url))?.host;
  }

  /** A redirect's target may be on a host with an origin of its own. */
  #serverFor(host: string): URL | undefined {
    return this.#binding ? undefined : configFor(this.#servers, host);
  }

  forward(headers?: Headers): Promise<Response> {
    return this.#send(this.#request.url, headers && { headers });
  }

  get(url: string, headers: Headers): Promise<Response> {
    return this.#send(url, { method: "GET", headers });
  }

  /** The visitor's request for `url`, with its body. The runtime ends the fetch if the visitor leaves. */
  #outgoing(url: string, host: string, server: URL | undefined, changes: RequestInit | undefined): Request {
    const request = this.#request;
    // Joined as text: `new URL("//host/x", server)` would let a request choose the host.
    const target = server ? server.origin + url.slice(url.indexOf("//") + 2 + host.length) : url;
    const moved = target !== request.url;
    let outgoing = moved ? new Request(target, request) : new Request(request);
    // An incoming request is "manual" already; one made in code would follow redirects, cookies and all.
    if (changes || outgoing.redirect !== "manual")
      outgoing = new Request(outgoing, { ...changes, redirect: "manual" });
    if (moved) outgoing.headers.delete("host");
    return outgoing;
  }

  async #send(url: string, changes: RequestInit | undefined): Promise<Response> {
    const request = this.#request;
    const binding = this.#binding;
    const host = hostOf(url);
    const server = this.#serverFor(host);
    const inZone = !binding && !server;
    if (inZone && host.endsWith(".workers.dev")) return gatewayError("no-origin", request);

    let response: Response;
    try {
      const outgoing = this.#outgoing(url, host, server, changes);
      const { headers } = outgoing;
      // A request that has been through here has X-Forwarded-Host, so no other is marked.
      if (headers.has("x-forwarded-host") && countHop(headers) > MAX_HOPS)
        return gatewayError("origin-loop", request);
      headers.set("x-forwarded-host", host);
      headers.set("x-forwarded-proto", url.startsWith("https") ? "https" : "http");
      limitCodings(headers);
      response = await (binding ? binding.fetch(outgoing) : fetch(outgoing));
    } catch (error) {
      return gatewayError("origin-unreachable", request, error);
    }
    if (inZone && response.status === NO_CONNECTION) return gatewayError("no-origin", request);
    return server && response.headers.has("location") && response.status <= MAX_STATUS
      ? mapLocation(response, server, url, request)
      : response;
  }
}
