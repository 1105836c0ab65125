/** The way of one request, for the Worker and the middleware alike. Whatever fails, the origin's answer goes out. */

import { setLinkCanonical } from "../http/link-header.ts";
import { isShownHtml, type Media, mediaOf } from "../http/media.ts";
import { log } from "../log.ts";
import { OverrideLookup, type OverrideStore } from "../overrides/lookup.ts";
import { gatewayError } from "../proxy/gateway-error.ts";
import type { Compiled } from "../settings/compile.ts";
import { describeProblem } from "../settings/problem.ts";
import { copyResponse, explained, leaveAlone, MAX_STATUS, passOn } from "./answer.ts";
import { choose } from "./choose.ts";
import { discard } from "./discard.ts";
import type { HtmlBody } from "./html-body.ts";
import { answerPage, redirectFor, untouched, withoutDirectives } from "./page.ts";
import { obstacleInHeaders, openHtml, readHtml } from "./reading.ts";
import { redirectTarget } from "./redirect.ts";
import { keepShapes } from "./shapes.ts";
import { readSignals } from "./signals.ts";
import { OriginError } from "./source.ts";
import { type HeldPage, isCurrent, markRewritten, translateConditions, unconditional } from "./validators.ts";
import { type Origin, Visit } from "./visit.ts";

/** What the visitor gets if we fail: the origin's latest answer, with whatever has been read of it. */
interface Fallback {
  response: Response;
  body: HtmlBody | undefined;
}

const NOT_A_PAGE = { reason: "not-a-page" } as const;

function isRead(request: Request): boolean {
  return request.method === "GET" || request.method === "HEAD";
}

function isPage({ status, headers }: Response): boolean {
  return status === 200 && isShownHtml(headers);
}

function fetchWhole({ origin, request }: Visit): Promise<Response> | undefined {
  return origin.get?.(request.url, unconditional(request.headers));
}

/** A slice of the origin's page would not fit the rewritten one, so a page is sent whole. */
async function wholeIfPage(visit: Visit, partial: Response): Promise<Response> {
  const { status, headers } = partial;
  const mayBePage =
    status === 416 || mediaOf(headers).type === "multipart/byteranges" || isShownHtml(headers);
  const whole = mayBePage && !visit.isOffLimits ? await fetchWhole(visit) : undefined;
  const [kept, dropped] = whole && isPage(whole) ? [whole, partial] : [partial, whole];
  discard(dropped?.body);
  return kept;
}

/** The origin's 304 would put its own validators and canonical back into the client's cache. */
function notModified(visit: Visit, response: Response, held: HeldPage): Response {
  const answer = copyResponse(response);
  markRewritten(answer.headers, held.etag);
  setLinkCanonical(answer.headers, undefined);
  return explained(visit, answer, { reason: "not-modified" });
}

async function answerDocument(visit: Visit, response: Response): Promise<Response> {
  const signals = readSignals(response.headers, [], undefined, visit.origin.steering);
  const choice = choose(visit, signals, await visit.overrides?.result());
  if (choice.canonical === null) return leaveAlone(visit, response, choice);
  const answer = copyResponse(response);
  const stands = choice.reason === "existing" && signals.headerCanonicals.join() === choice.canonical;
  if (!stands) setLinkCanonical(answer.headers, choice.canonical);
  return explained(visit, answer, { ...choice, obstacle: "document" });
}

/** HEAD redirects only where GET would, and that depends on the page's head. */
async function redirectForHead(visit: Visit, override: string | undefined): Promise<Response | undefined> {
  const page = redirectTarget(visit, visit.resolution) && (await fetchWhole(visit));
  if (!page) return undefined;
  const opened = isPage(page) ? openHtml(visit, page) : undefined;
  try {
    const reading = opened && (await readHtml(visit, opened));
    return reading && (await redirectFor(visit, reading, choose(visit, reading.signals, override)));
  } finally {
    discard(opened?.body ?? page.body);
  }
}

async function answerHtml(visit: Visit, fallback: Fallback, media: Media): Promise<Response> {
  const { request } = visit;
  const { response } = fallback;
  const page = response.status === 200 && isRead(request);
  if (!page && (response.status === 206 || obstacleInHeaders(response.headers, media))) {
    return leaveAlone(visit, response, NOT_A_PAGE);
  }
  keepShapes(visit);
  const lookup = page ? visit.overrides?.result() : undefined;
  const opened = openHtml(visit, response, media);
  fallback.body = opened.body;
  const reading = await readHtml(visit, opened);
  if (!page) return explained(visit, await withoutDirectives(reading), NOT_A_PAGE);
  const override = lookup && (await lookup);
  const redirect = request.method === "HEAD" ? await redirectForHead(visit, override) : undefined;
  if (redirect) discard(fallback.body);
  return redirect ?? answerPage(visit, reading, override);
}

function answer(visit: Visit, fallback: Fallback): Response | Promise<Response> {
  const { response } = fallback;
  const { headers } = response;
  const media = mediaOf(headers);
  const html = isShownHtml(headers, media);
  if (!html && !(visit.config.isDocument(media.type) && response.status === 200 && isRead(visit.request))) {
    return leaveAlone(visit, response, NOT_A_PAGE);
  }
  if (visit.resolution.reason === "url-too-long") log("url-too-long", visit.request);
  if (visit.isOffLimits) return leaveAlone(visit, response, visit.resolution);
  return html ? answerHtml(visit, fallback, media) : answerDocument(visit, response);
}

function prepare(visit: Visit, store: OverrideStore | undefined): ReturnType<typeof translateConditions> {
  try {
    if (store) visit.overrides = new OverrideLookup(store, visit);
    return translateConditions(visit);
  } catch (error) {
    log("internal-error", visit.request, error);
    return undefined;
  }
}

export async function serve(
  request: Request,
  host: string,
  { configs, problems }: Compiled,
  origin: Origin,
  store: OverrideStore | undefined,
): Promise<Response> {
  if (!configs) {
    log("invalid-settings", request, problems.slice(0, 10).map(describeProblem).join(" | "));
    return passOn(await origin.forward());
  }
  const visit = new Visit(request, configs, host, origin);
  const conditions = isRead(request) ? prepare(visit, store) : undefined;
  const fallback: Fallback = { response: await origin.forward(conditions?.headers), body: undefined };
  const { status } = fallback.response;
  if (status === 101 || status > MAX_STATUS) return passOn(fallback.response);
  try {
    if (status === 304 && conditions?.held) {
      const override = await visit.overrides?.result();
      if (isCurrent(conditions.held, fallback.response.headers, visit, override))
        return notModified(visit, fallback.response, conditions.held);
      fallback.response = (await fetchWhole(visit)) ?? fallback.response;
    } else if ((status === 206 || status === 416) && isRead(request)) {
      fallback.response = await wholeIfPage(visit, fallback.response);
    }
    const answered = answer(visit, fallback);
    return answered instanceof Promise ? await answered : answered;
  } catch (error) {
    const isOrigins = error instanceof OriginError;
    if (isOrigins && !error.undecodable) return gatewayError("origin-broke-off", request, error.message);
    // Browsers accept bodies that the runtime's decoder refuses, such as an empty one that is labelled gzip.
    const reason = isOrigins ? "undecodable" : "internal-error";
    if (!isOrigins || isPage(fallback.response)) log(reason, request, error);
    return explained(visit, untouched(fallback), { reason });
  }
}
