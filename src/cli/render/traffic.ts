/** Answers each request of one tab, and notes what it was denied. */
import type { CDPSession } from "playwright-core";
import type { HttpClient } from "../fetch/client.ts";
import { type Fetched, TRANSFER_HEADER } from "../fetch/http.ts";
import { type BrowserRequest, decideOn, isCall, nameOf } from "./rules.ts";
import { isTemporaryFailure, type SubresourceFetcher } from "./subresource-fetcher.ts";

/** The DevTools protocol's `Fetch.requestPaused`, as far as it is read. */
export interface PausedRequest {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: {
    url: string;
    method: string;
    headers: Record<string, string>;
    postDataEntries?: { bytes?: string }[];
  };
}

export interface RenderContext {
  client: HttpClient;
  fetcher: SubresourceFetcher;
  allowPost: boolean;
}

/** What the tab is told. */
export interface TabListener {
  /** Something that the page wanted did not happen. */
  note(why: string): void;
  /** There is no point in waiting for the page any longer. */
  giveUp(why: string): void;
  signal: AbortSignal;
}

/** A development server's unbundled modules stay below this, and a script in a loop does not. */
const MAX_REQUESTS = 2000;
/** A page that calls one path more often is polling, and would never settle. */
const MAX_CALLS_TO_ONE_PATH = 30;

function requestOf({ request, resourceType }: PausedRequest): BrowserRequest {
  const headers = Object.entries(request.headers).map(([name, value]) => [name.toLowerCase(), value]);
  const parts = request.postDataEntries?.map(({ bytes = "" }) => Buffer.from(bytes, "base64"));
  return {
    url: request.url,
    method: request.method,
    type: resourceType,
    headers: Object.fromEntries(headers),
    body: parts && Buffer.concat(parts),
  };
}

function allowing(origin: string, headers: Headers): Headers {
  const allowed = new Headers(headers);
  allowed.set("access-control-allow-origin", origin);
  allowed.set("access-control-allow-credentials", "true");
  return allowed;
}

/** No OPTIONS is sent. The request that it announces is checked, and its answer must still pass CORS. */
function preflightFor({ method, headers }: BrowserRequest): Fetched | undefined {
  const announced = headers["access-control-request-method"];
  if (method !== "OPTIONS" || !announced) return undefined;
  const granted = new Headers({
    "access-control-allow-methods": announced,
    "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
  });
  return {
    status: 204,
    headers: allowing(headers.origin ?? "*", granted),
    body: Buffer.alloc(0),
    cut: false,
  };
}

/**
 * Whether the page may lack something that a search engine would get. A 401 or 403 from the given host does not
 * count, as any visitor gets it. From another host it does, because we send that host no cookies or `--header`.
 * A missing script counts too: a staging copy alone may lack it, and without it different pages look the same.
 */
function isFailure({ type }: BrowserRequest, { status }: Fetched, isOwn: boolean): boolean {
  if (type === "Stylesheet") return false;
  if (type === "Script" && isOwn) return status >= 400;
  return isTemporaryFailure(status) || (!isOwn && (status === 401 || status === 403));
}

export class Traffic {
  /** The requests that the page has made for its content. */
  made = 0;
  /** Those of them that went to the given host. */
  onHost = 0;
  pending = 0;
  readonly #session: CDPSession;
  readonly #context: RenderContext;
  readonly #listener: TabListener;
  readonly #calls = new Map<string, number>();

  constructor(session: CDPSession, context: RenderContext, listener: TabListener) {
    this.#session = session;
    this.#context = context;
    this.#listener = listener;
  }

  async answer(paused: PausedRequest): Promise<void> {
    const { client, allowPost } = this.#context;
    const asked = requestOf(paused);
    const preflight = preflightFor(asked);
    if (preflight) return this.fulfil(paused, preflight);
    const decision = decideOn(asked, client, allowPost);
    if (decision.action === "block") this.#listener.note(decision.why);
    if (decision.action !== "fetch" || this.#isTooMany(asked)) return this.refuse(paused);

    this.pending++;
    try {
      await this.fulfil(paused, await this.#fetch(asked));
    } catch (error) {
      // A missing style leaves the document as it is.
      if (asked.type !== "Stylesheet")
        this.#listener.note(`${nameOf(asked.url, client)} did not load (${(error as Error).message})`);
      await this.refuse(paused);
    } finally {
      this.pending--;
    }
  }

  async fulfil({ requestId }: PausedRequest, { status, headers, body }: Fetched): Promise<void> {
    const lines = [...headers].filter(([name]) => !TRANSFER_HEADER.test(name)).map((line) => line.join(": "));
    await this.#session
      .send("Fetch.fulfillRequest", {
        requestId,
        responseCode: status,
        responsePhrase: "-",
        binaryResponseHeaders: Buffer.from(lines.join("\0"), "latin1").toString("base64"),
        body: body.toString("base64"),
      })
      .catch((error: Error) => {
        // The page has cancelled the request.
        if (!error.message.includes("Invalid InterceptionId")) throw error;
      });
  }

  /** An aborted navigation leaves the document in place, where any other failure shows an error page. */
  async refuse({ requestId }: PausedRequest): Promise<void> {
    await this.#session
      .send("Fetch.failRequest", { requestId, errorReason: "Aborted" })
      .catch(() => undefined);
  }

  #isTooMany(asked: BrowserRequest): boolean {
    const name = nameOf(asked.url, this.#context.client);
    const calls = isCall(asked) ? (this.#calls.get(name) ?? 0) + 1 : 0;
    if (calls > 0) this.#calls.set(name, calls);
    if (calls > MAX_CALLS_TO_ONE_PATH)
      this.#listener.giveUp(`it never settles, but keeps asking for ${name}`);
    if (++this.made > MAX_REQUESTS) this.#listener.giveUp(`it makes over ${MAX_REQUESTS} requests`);
    return this.#listener.signal.aborted;
  }

  async #fetch(asked: BrowserRequest): Promise<Fetched> {
    const { client, fetcher } = this.#context;
    const isOwn = (href: string): boolean => URL.canParse(href) && client.scope.local(href) !== undefined;
    if (isOwn(asked.url)) this.onHost++;
    const fetched = await fetcher.fetch(asked, this.#listener.signal);
    if (fetched.cut) throw new Error("it is too large");
    if (fetched.cutShort) throw new Error("its compressed data ends early");
    if (isFailure(asked, fetched, isOwn(asked.url)))
      this.#listener.note(`${nameOf(asked.url, client)} answers ${fetched.status}`);
    // The given host and the public site are one to the crawler, and two origins to the browser.
    const { origin = "" } = asked.headers;
    return isOwn(asked.url) && isOwn(origin)
      ? { ...fetched, headers: allowing(origin, fetched.headers) }
      : fetched;
  }
}
