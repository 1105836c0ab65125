/** Decides which of a page's requests are made. */

import type { HttpClient } from "../fetch/client.ts";
import { isPrivateAddress } from "../url/private-address.ts";
import { isAnalytics } from "./analytics.ts";

export interface BrowserRequest {
  url: string;
  method: string;
  /** A resource type of the DevTools protocol, such as "Script". "Document" is a frame's. */
  type: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body: Buffer | undefined;
}

export type Decision =
  | { action: "fetch" }
  /** It adds nothing to the document. */
  | { action: "drop" }
  /** The document may lack something for it. */
  | { action: "block"; why: string };

const NO_CONTENT = [
  "Image",
  "Media",
  "Font",
  "TextTrack",
  "Manifest",
  "Ping",
  "CSPViolationReport",
  "Prefetch",
];
/** Keeps a message to about one line. */
const MAX_NAME_LENGTH = 100;

/** Whether it is a script's call for data. */
export function isCall({ type }: BrowserRequest): boolean {
  return type === "XHR" || type === "Fetch";
}

/** For a message. The query may hold a token. */
export function nameOf(href: string, { scope }: HttpClient): string {
  const { origin, pathname } = new URL(href);
  return ((scope.local(href) ? "" : origin) + pathname).slice(0, MAX_NAME_LENGTH);
}

function addsNoContent({ type, headers }: BrowserRequest): boolean {
  const isIcon = type === "Other" && headers.accept?.startsWith("image/");
  const isPrefetch =
    "next-router-prefetch" in headers || /prefetch/.test(headers["sec-purpose"] ?? headers.purpose ?? "");
  return NO_CONTENT.includes(type) || isIcon || isPrefetch;
}

export function decideOn(asked: BrowserRequest, client: HttpClient, allowPost: boolean): Decision {
  const { method, type } = asked;
  const url = new URL(asked.url);
  const local = client.scope.local(asked.url);
  const name = nameOf(asked.url, client);
  const block = (why: string): Decision => ({ action: "block", why });

  if (addsNoContent(asked) || isAnalytics(url) || (type === "Document" && !local)) return { action: "drop" };
  // It would never end. A paused EventSource has the type of any other call.
  if (asked.headers.accept === "text/event-stream") return block(`an event stream from ${name} was blocked`);
  if (method === "POST" && isCall(asked)) {
    if (!allowPost) return block(`a POST to ${name} was blocked (see --allow-post)`);
  } else if (method !== "GET" && method !== "HEAD") {
    return block(`a ${method} to ${name} was blocked`);
  }
  const refusal = local && client.refusal(local);
  if (refusal) return block(`${name} was blocked, as ${refusal.why}`);
  if (!local && isPrivateAddress(url.hostname) && !isPrivateAddress(client.scope.given.hostname))
    return block(`${name} was blocked, as no search engine can reach that host`);
  return { action: "fetch" };
}
