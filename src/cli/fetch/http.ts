/** One request, bounded in time and size. Redirects are not followed. */
import http from "node:http";
import https from "node:https";
import { mediaOf } from "../../http/media.ts";
import { readBody, readDecoded } from "./body.ts";

export interface Fetched {
  status: number;
  headers: Headers;
  /** Decoded. Empty if it was not wanted. */
  body: Buffer;
  /** The body went past the size limit, and is only its start. */
  cut: boolean;
  /** The server's compressed data ended early, so the body is only its start. */
  cutShort?: boolean | undefined;
}

export interface GetOptions {
  headers: Record<string, string>;
  timeoutMs: number;
  maxBytes: number;
  /** Whether to read the body of a response with these headers. */
  wanted(headers: Headers): boolean;
  signal: AbortSignal;
  /** These three are for what a page's scripts ask for. */
  method?: string | undefined;
  body?: Buffer | undefined;
  /** The body is read whatever the status, and an error is the script's to deal with. */
  anyStatus?: boolean;
}

/** Of a server error in plain text, which may be the Worker's own. */
const MAX_EXPLANATION_BYTES = 2048;

/** An unwanted body this short is read and dropped, which keeps the connection for the next request. */
const MAX_DRAINED_BYTES = 64 * 1024;
/** Cloudflare's limit for a response's headers. Node's own is 16 KB. */
const MAX_HEADER_BYTES = 128 * 1024;

export const BODILESS = [204, 205, 304];
/** Headers that describe how a body travelled. They are wrong for one that is whole and decoded. */
export const TRANSFER_HEADER = /^(?:content-(?:length|encoding)|transfer-encoding)$/;

const agents = { http: new http.Agent({ keepAlive: true }), https: new https.Agent({ keepAlive: true }) };

const HOLDS_URL = /^(?:location|link|refresh|canonical-set)$/i;

/** Node reads header bytes as Latin-1. Escaped, those of a URL mean what they mean to a browser. */
function headersOf({ rawHeaders }: http.IncomingMessage): Headers {
  const headers = new Headers();
  for (let at = 0; at < rawHeaders.length; at += 2) {
    const [name = "", value = ""] = rawHeaders.slice(at, at + 2);
    headers.append(name, HOLDS_URL.test(name) ? escapeBytes(value) : value);
  }
  return headers;
}

function escapeBytes(text: string): string {
  return text.replace(
    /[\x80-\xff]/g,
    (byte) => `%${Buffer.from(byte, "latin1").toString("hex").toUpperCase()}`,
  );
}

/** If the text cannot be read, the status is enough. */
async function readExplanation(response: http.IncomingMessage, headers: Headers): Promise<Buffer> {
  try {
    return (await readDecoded(response, headers, MAX_EXPLANATION_BYTES)).body;
  } catch {
    response.destroy();
    return Buffer.alloc(0);
  }
}

/** Whether a request may be sent twice. */
export function isRepeatable({ method = "GET" }: Pick<GetOptions, "method">): boolean {
  return method === "GET" || method === "HEAD";
}

/** Whether the body of such an answer is read. */
export function readsBody(
  { status, headers }: Pick<Fetched, "status" | "headers">,
  options: GetOptions,
): boolean {
  const hasBody = options.anyStatus
    ? options.method !== "HEAD" && !BODILESS.includes(status)
    : status === 200;
  return hasBody && options.wanted(headers);
}

export async function httpGet(url: URL, options: GetOptions): Promise<Fetched> {
  const secure = url.protocol === "https:";
  const { headers: sent, signal, method, anyStatus } = options;
  const request = (secure ? https : http).request(url, {
    method,
    headers: sent,
    signal,
    // A kept connection may turn out to be closed, and only what is repeatable can then be sent again.
    agent: isRepeatable(options) && (secure ? agents.https : agents.http),
    maxHeaderSize: MAX_HEADER_BYTES,
  });
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    request.destroy();
  }, options.timeoutMs);
  try {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      request.on("response", resolve).on("error", reject).end(options.body);
    });
    const headers = headersOf(response);
    const status = response.statusCode ?? 0;
    if (!anyStatus && status >= 500 && mediaOf(headers).type === "text/plain")
      return { status, headers, body: await readExplanation(response, headers), cut: false };
    if (!readsBody({ status, headers }, options)) {
      if (Number(headers.get("content-length") ?? Number.NaN) < MAX_DRAINED_BYTES)
        await readBody(response, MAX_DRAINED_BYTES).catch(() => undefined);
      else response.destroy();
      return { status, headers, body: Buffer.alloc(0), cut: false };
    }
    return { status, headers, ...(await readDecoded(response, headers, options.maxBytes)) };
  } catch (error) {
    request.destroy();
    const { message, code } = error as NodeJS.ErrnoException;
    // A server may close a kept connection just as it is used again.
    if (request.reusedSocket && code === "ECONNRESET" && !timedOut && !signal.aborted)
      return httpGet(url, options);
    throw new Error(timedOut ? `no complete response in ${options.timeoutMs / 1000} s` : message || code);
  } finally {
    clearTimeout(timer);
  }
}
