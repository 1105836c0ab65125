/** The first step: gets the origin's answer, and the whole page where the first answer was less. */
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

/** Starts KV's read beside the origin's fetch. Nothing that fails here may keep the request from the origin. */
export function prepare(visit: Visit): Conditions | undefined {
  if (!isRead(visit.request)) return undefined;
  try {
    if (visit.around.store && expectsPage(visit.request)) visit.lookAhead();
    return translateConditions(visit);
  } catch (error) {
    log("internal-error", visit.request, error);
    return undefined;
  }
}

/** A GET of our own for the page that was asked for, where one can be made. */
export function fetchAgain({ around, request }: Visit): Promise<Response> | undefined {
  return around.origin.get?.(request.url, askingForWhole(request.headers));
}

/** Whether the answer is less than we may need: a slice, or a 304 for a page of ours. */
export function isPartial({ request }: Visit, { status }: Response, held: HeldPage | undefined): boolean {
  return status === 304 ? held !== undefined : (status === 206 || status === 416) && isRead(request);
}

/** What goes out in place of a partial answer. A slice of the origin's page would not fit the rewritten one. */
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
