/** Reads an HTML response as far as its head, if it can be read. */
import { encodingOf, isAsciiCompatible } from "../head/encoding.ts";
import { codingOf, forbidsChanges, type Media, mediaOf, XHTML } from "../http/media.ts";
import { HtmlBody } from "./html-body.ts";
import type { Obstacle } from "./reason.ts";
import { readSignals, type Signals } from "./signals.ts";
import type { Visit } from "./visit.ts";

export interface Opened {
  response: Response;
  media: Media;
  /** Missing for HEAD, and where the bytes cannot be read as HTML. */
  body: HtmlBody | undefined;
  obstacle: Obstacle | undefined;
}

export interface Reading extends Opened {
  signals: Signals;
  /** The head was given up on for a passing cause, and what was not seen may be a `set` or a noindex. */
  abandoned: "head-stalled" | "low-memory" | undefined;
}

/** From here on, the response's bytes are to be had from `body` alone, if there is one. */
export function openHtml(
  { request, origin }: Visit,
  response: Response,
  media = mediaOf(response.headers),
): Opened {
  const obstacle = obstacleInHeaders(response.headers, media);
  const readable = response.body && (obstacle === undefined || obstacle === "no-transform");
  return {
    response,
    media,
    obstacle,
    body: readable ? new HtmlBody(response, request, media.type === XHTML, origin.inProcess) : undefined,
  };
}

export async function readHtml(visit: Visit, { response, media, body, obstacle }: Opened): Promise<Reading> {
  const unread = await body?.readHead();
  let found = obstacle;
  let tags = body?.scanner.tags ?? [];
  const encoding = body && encodingOf(body.bytes, media.charset, tags);
  if (!isAsciiCompatible(encoding)) {
    found ??= "charset";
    tags = [];
  }
  if (unread === "head-too-large") found ??= unread;
  if (body && body.scanner.insertAt === undefined) found ??= "fragment";
  const signals = readSignals(response.headers, tags, encoding, visit.origin.steering);
  return {
    response,
    media,
    body,
    signals,
    obstacle: found,
    abandoned: unread === "head-too-large" ? undefined : unread,
  };
}

export function obstacleInHeaders(headers: Headers, media: Media): Obstacle | undefined {
  if (codingOf(headers) === "raw") return "content-encoding";
  if (!isAsciiCompatible(media.charset)) return "charset";
  return forbidsChanges(headers) ? "no-transform" : undefined;
}
