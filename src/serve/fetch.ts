/**
 * The first step: gets the origin's answer. If that is only a range or a 304, it may ask again for the whole
 * page.
 */
import { isOffLimits } from "../choose/subject.ts";
import { isShownHtml, mediaOf } from "../http/media.ts";
import { isRead } from "../http/status.ts";
import { askingForWhole, type HeldPage } from "../http/validators.ts";
import { expectsPage } from "../overrides/lookup.ts";
import { discard } from "../runtime/discard.ts";
import { log } from "../runtime/log.ts";
import { type Conditions, translateConditions } from "./revalidation.ts";
import type { Visit } from "./visit.ts";

export function isPage({ status, headers }: Response): boolean {
  return status === 200 && isShownHtml(headers);
}

/** Starts to read KV while the origin is asked. A failure here must not keep the request from the origin. */
export function prepare(visit: Visit): Conditions | undefined {
  if (!isRead(visit.request)) return undefined;
  try {
    if (visit.context.store && expectsPage(visit.request)) visit.lookAhead();
    return translateConditions(visit);
  } catch (error) {
    log("internal-error", visit.request, error);
    return undefined;
  }
}

/** A second GET for the page that was asked for, if the origin allows one. */
export function fetchAgain({ context, request }: Visit): Promise<Response> | undefined {
  return context.origin.get?.(request.url, askingForWhole(request.headers));
}

/** Whether the answer lacks the page that we may need: it is a range, or a 304 for a page that we rewrote. */
export function isPartial({ request }: Visit, { status }: Response, held: HeldPage | undefined): boolean {
  return status === 304 ? held !== undefined : (status === 206 || status === 416) && isRead(request);
}

/** The response to use instead of a partial one. A range of the origin's page would not fit the rewritten page. */
export async function fetchWhole(visit: Visit, partial: Response): Promise<Response> {
  const { status, headers } = partial;
  if (status === 304) return (await fetchAgain(visit)) ?? partial;
  const mayBePage =
    status === 416 || mediaOf(headers).type === "multipart/byteranges" || isShownHtml(headers);
  const whole = mayBePage && !isOffLimits(visit.subject) ? await fetchAgain(visit) : undefined;
  const [kept, dropped] = whole && isPage(whole) ? [whole, partial] : [partial, whole];
  discard(dropped?.body);
  return kept;
}
