/** The second step: finds out what a response is, and what it says about itself. */
import { HtmlBody } from "../body/html-body.ts";
import type { Obstacle, SkipReason } from "../choose/reason.ts";
import type { Signals } from "../choose/signals.ts";
import { encodingOf, isAsciiCompatible } from "../head/encoding.ts";
import { isDirective, type Tag } from "../head/tags.ts";
import { codingOf, forbidsChanges, isShownHtml, type Media, mediaOf, XHTML } from "../http/media.ts";
import { canCopy, isRead } from "../http/status.ts";
import { log } from "../runtime/log.ts";
import type { Config } from "../settings/config.ts";
import { readSignals } from "./signals.ts";
import type { Visit } from "./visit.ts";

/** A response that we handle. `other-html`, such as an error page, only has its directives switched off. */
export interface Found {
  kind: "page" | "document" | "other-html";
  response: Response;
  media: Media;
  obstacle: Obstacle | undefined;
}

export interface Reading extends Found {
  /** Missing for HEAD, and where the bytes cannot be read as HTML. */
  body: HtmlBody | undefined;
  signals: Signals;
  encoding: string | undefined;
  /** Why the page gets no canonical: one could contradict its head, or a part that we could not read. */
  skipReason: SkipReason | undefined;
}

/** Why the page cannot get a tag, as far as the headers show. */
function obstacleInHeaders(config: Config, headers: Headers, media: Media): Obstacle | undefined {
  if (codingOf(headers) === "raw") return "content-encoding";
  if (!isAsciiCompatible(media.charset)) return "charset";
  return forbidsChanges(headers) && !config.rewriteNoTransform ? "no-transform" : undefined;
}

/** Classifies a response by its headers. `undefined` means that it is passed on unread. */
export function identify({ config, request }: Visit, response: Response): Found | undefined {
  if (!canCopy(response)) return undefined;
  const { status, headers } = response;
  const media = mediaOf(headers);
  const isWanted = status === 200 && isRead(request);
  if (!isShownHtml(headers, media)) {
    const isDocument = isWanted && config.isDocument(media.type);
    return isDocument ? { kind: "document", response, media, obstacle: "document" } : undefined;
  }
  const obstacle = obstacleInHeaders(config, headers, media);
  if (isWanted) return { kind: "page", response, media, obstacle };
  return obstacle || status === 206 ? undefined : { kind: "other-html", response, media, obstacle };
}

/** If this returns a body, the response's bytes can from then on be read only through it. */
export function openBody(visit: Visit, { response, media, obstacle }: Found): HtmlBody | undefined {
  const { request, context } = visit;
  // Under `no-transform` the head may be read, though not changed.
  if (!response.body || (obstacle !== undefined && obstacle !== "no-transform")) return undefined;
  return new HtmlBody(response, {
    xml: media.type === XHTML,
    isFetched: context.origin.isFetched,
    hasTrueLength: context.origin.hasTrueLengths,
    // A pipe does not say which end failed. If the request outlives its visitor, we would blame the origin.
    mayPipe: () => context.origin.isFetched && !visit.isKeptAlive,
    onFailure(reason, error) {
      if (!request.signal.aborted) log(reason, request, error);
    },
  });
}

export async function read(visit: Visit, found: Found, body: HtmlBody | undefined): Promise<Reading> {
  const { kind, response, media } = found;
  const unread = await body?.readHead();
  if (unread) log(unread, visit.request);
  const isFragment = body !== undefined && body.head.places === undefined;
  const late = isFragment && !unread && kind === "page" ? await body.readLateHead() : undefined;

  const seen = late?.tags ?? body?.head.tags ?? [];
  const encoding = body && encodingOf(body.head.bytes, media.charset, seen);
  const tags: readonly Tag[] = isAsciiCompatible(encoding) ? seen : [];
  const signals = readSignals(response.headers, tags, encoding, visit.context.directives);

  let { obstacle } = found;
  if (!isAsciiCompatible(encoding)) obstacle ??= "charset";
  if (unread === "head-too-large") obstacle ??= unread;
  if (isFragment) obstacle ??= "fragment";

  let skipReason: SkipReason | undefined = unread === "head-too-large" ? undefined : unread;
  const hasOwnSignals = signals.noindex || signals.headCanonicals.length > 0 || tags.some(isDirective);
  if (late?.state === "open" || (late && hasOwnSignals)) skipReason = "late-head";
  return { ...found, body, signals, encoding, obstacle, skipReason };
}
