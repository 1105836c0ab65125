/** The steps for one request: fetch, read, choose, write. Whatever fails, the origin's answer goes out. */
import type { HtmlBody } from "../body/html-body.ts";
import { OriginError } from "../body/source.ts";
import { isOffLimits } from "../choose/subject.ts";
import { gatewayError } from "../proxy/gateway-error.ts";
import { discard } from "../runtime/discard.ts";
import { log } from "../runtime/log.ts";
import { explained, leaveAlone } from "./answer.ts";
import { decide } from "./decide.ts";
import { fetchWhole, isPage, isPartial, prepare } from "./fetch.ts";
import { identify, openBody, read } from "./read.ts";
import { redirectFor } from "./redirect.ts";
import { notModified } from "./revalidation.ts";
import type { Visit } from "./visit.ts";
import { untouched, withoutDirectives, write } from "./write.ts";

const NOT_A_PAGE = { reason: "not-a-page" } as const;

/** What the visitor gets if a step fails: the origin's latest answer, with whatever has been read of it. */
function fallBack(visit: Visit, response: Response, body: HtmlBody | undefined, error: unknown): Response {
  const isOrigins = error instanceof OriginError;
  if (isOrigins && !error.undecodable) {
    discard(body);
    return gatewayError("origin-broke-off", visit.request, error.message);
  }
  // Browsers accept bodies that the runtime's decoder refuses, such as an empty one that is labelled gzip.
  const reason = isOrigins ? "undecodable" : "internal-error";
  if (!isOrigins || isPage(response)) log(reason, visit.request, error);
  return body
    ? explained(visit, untouched(response, body), { reason })
    : leaveAlone(visit, response, { reason });
}

export async function serve(visit: Visit): Promise<Response> {
  const { headers, held } = prepare(visit) ?? {};
  let response = await visit.context.forward(headers);
  let body: HtmlBody | undefined;
  try {
    const confirmed = held && response.status === 304 && (await notModified(visit, response, held));
    if (confirmed) return confirmed;
    if (isPartial(visit, response, held)) response = await fetchWhole(visit, response);

    const found = identify(visit, response);
    if (!found) return leaveAlone(visit, response, NOT_A_PAGE);
    const { subject } = visit;
    if (subject.resolution.reason === "url-too-long") log("url-too-long", visit.request);
    if (isOffLimits(subject)) return leaveAlone(visit, response, subject.resolution);

    // Not awaited yet, so that KV can answer while the head is read.
    const override = found.kind === "other-html" ? undefined : visit.override();
    body = openBody(visit, found);
    const reading = await read(visit, found, body);
    if (!override) return explained(visit, await withoutDirectives(reading), NOT_A_PAGE);

    const decision = decide(visit, reading, await override);
    return (await redirectFor(visit, reading, decision)) ?? (await write(visit, reading, decision));
  } catch (error) {
    return fallBack(visit, response, body, error);
  }
}
