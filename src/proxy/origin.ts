/** Reaches the origin: the `ORIGIN` binding, else the `origin` setting, else the zone's own. */
import { canCopy } from "../http/status.ts";
import { log } from "../runtime/log.ts";
import { configFor, type PerHost } from "../settings/hosts.ts";
import { gatewayError, SET_ORIGIN } from "./gateway-error.ts";
import { onPublicHost } from "./public-host.ts";

export interface OriginBinding {
  fetch(request: Request): Promise<Response>;
}

/** Counts passes through this Worker. A few are allowed, for chained Workers and pages that call their own site. */
const HOPS_HEADER = "canonical-hops";
const MAX_HOPS = 4;

/** Cloudflare answers for a dead origin with a status from 520 to 530. A custom domain that fetches itself gets 522. */
function logDeadOrigin({ status }: Response, request: Request, inZone: boolean): void {
  if (status < 520 || status > 530) return;
  if (inZone && status === 522)
    log(
      "no-origin",
      request,
      `Status 522. On a route, the zone's origin is down. On a custom domain: ${SET_ORIGIN}`,
    );
  else
    log(
      "origin-unreachable",
      request,
      `Status ${status}. Check that the origin is up, and the origin setting.`,
    );
}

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

/** Sets the forwarding headers. `false` means that the request has passed through this Worker too often. */
function markForwarded(headers: Headers, url: string, inZone: boolean): boolean {
  const wasForwarded = headers.has("x-forwarded-host");
  // In the zone, Host is right already, and this header would enter the cache key, where a purge by URL misses it.
  if (wasForwarded || !inZone) headers.set("x-forwarded-host", hostOf(url));
  headers.set("x-forwarded-proto", url.startsWith("https") ? "https" : "http");
  // Outside the zone, X-Forwarded-Host marks the first pass.
  if (!wasForwarded && !inZone) return true;
  const hops = Number(headers.get(HOPS_HEADER)?.match(/^\d+$/) ?? 0) + 1;
  headers.set(HOPS_HEADER, String(hops));
  return hops <= MAX_HOPS;
}

export class ProxiedOrigin {
  readonly isFetched = true;
  readonly #request: Request;
  readonly #binding: OriginBinding | undefined;
  readonly #servers: PerHost<URL | undefined>;

  constructor(request: Request, binding: OriginBinding | undefined, servers: PerHost<URL | undefined>) {
    this.#request = request;
    // `ORIGIN` may be a plain var of the user's, and not a binding.
    this.#binding = typeof binding?.fetch === "function" ? binding : undefined;
    this.#servers = servers;
  }

  get hasTrueLengths(): boolean {
    return !this.#binding;
  }

  get host(): string | undefined {
    return this.#serverFor(hostOf(this.#request.url))?.host;
  }

  /** A redirect's target may be on a host with an origin of its own. */
  #serverFor(host: string): URL | undefined {
    return this.#binding ? undefined : configFor(this.#servers, host);
  }

  forward(): Promise<Response> {
    return this.#send(this.#request.url, undefined);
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
      if (!markForwarded(outgoing.headers, url, inZone)) return gatewayError("origin-loop", request);
      limitCodings(outgoing.headers);
      response = await (binding ? binding.fetch(outgoing) : fetch(outgoing));
    } catch (error) {
      return gatewayError("origin-unreachable", request, error);
    }
    logDeadOrigin(response, request, inZone);
    return server && canCopy(response) ? onPublicHost(response, server, url, request) : response;
  }
}
