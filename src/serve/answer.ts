/** Builds the response that goes out. */
import { describeReason, type Explanation } from "../choose/reason.ts";
import { canCopy } from "../http/status.ts";
import { EXCLUDE_HEADER, SET_HEADER } from "./signals.ts";
import type { Visit } from "./visit.ts";

/** A response whose headers can be changed, without those that are meant for us alone. */
export function responseWith(body: BodyInit | null, init: ResponseInit): Response {
  const response = new Response(body, init);
  response.headers.delete(SET_HEADER);
  response.headers.delete(EXCLUDE_HEADER);
  return response;
}

export function copyResponse(response: Response): Response {
  return responseWith(response.body, response);
}

/** The response itself, unless it has headers that are meant for us alone. */
export function passOn(response: Response): Response {
  const { headers } = response;
  const hasDirectives = headers.has(SET_HEADER) || headers.has(EXCLUDE_HEADER);
  return hasDirectives && canCopy(response) ? copyResponse(response) : response;
}

/** Adds `Canonical-Reason` if `debug` is set. The response's headers must be mutable. */
export function explained(visit: Visit, response: Response, explanation: Explanation): Response {
  if (visit.config.debug) response.headers.set("canonical-reason", describeReason(explanation));
  return response;
}

/** Passes on a response whose body has not been read. */
export function leaveAlone(visit: Visit, response: Response, explanation: Explanation): Response {
  const explains = visit.config.debug && canCopy(response);
  return explains ? explained(visit, copyResponse(response), explanation) : passOn(response);
}
