/** Gives a page its canonical: as a tag, else as a header, or by a redirect. */
import type { Splice } from "../head/splice.ts";
import { isDirective } from "../head/tags.ts";
import { setLinkCanonical } from "../http/link-header.ts";
import { log } from "../log.ts";
import { copyResponse, explained } from "./answer.ts";
import { type Choice, choose } from "./choose.ts";
import { discard } from "./discard.ts";
import { editHead, editTags, type Wanted } from "./edits.ts";
import { alternateUrls } from "./hreflang.ts";
import type { Reading } from "./reading.ts";
import type { Obstacle } from "./reason.ts";
import { checkedRedirect, redirectTarget } from "./redirect.ts";
import { markRewritten, pageEtag } from "./validators.ts";
import type { Visit } from "./visit.ts";

export function untouched({ response, body }: Pick<Reading, "response" | "body">): Response {
  return copyResponse(response, body ? body.untouched() : response.body);
}

function rewritten(
  { response, body }: Reading,
  splices: Splice[],
  wanted: Wanted | undefined,
  etag: string | undefined,
): Response {
  const answer = copyResponse(
    response,
    body?.rewritten(splices, (bytes, tags) => editTags(bytes, tags, wanted)) ?? null,
  );
  markRewritten(answer.headers, etag);
  return answer;
}

/** For HTML that gets no canonical from us. It changes only if it has directives. */
export async function withoutDirectives(reading: Reading, etag?: string): Promise<Response> {
  const { body, obstacle, abandoned } = reading;
  if (!body || obstacle || abandoned || !body.scanner.tags.some(isDirective)) return untouched(reading);
  return rewritten(reading, await editTags(body.bytes, body.scanner.tags, undefined), undefined, etag);
}

/** The page with its tag, or what stood in the way. */
async function withTag(
  visit: Visit,
  reading: Reading,
  canonical: string,
  etag: string | undefined,
): Promise<Response | Obstacle> {
  const { body, signals } = reading;
  const { ogUrl, hreflang } = visit.config;
  const wanted = {
    canonical,
    ogUrl,
    alternates: hreflang ? alternateUrls(visit, signals, canonical) : undefined,
  };
  let splices: Splice[] | undefined;
  try {
    splices = body ? await editHead(body.bytes, body.scanner.tags, body.scanner.insertAt ?? 0, wanted) : [];
  } catch (error) {
    log("rewriter-failed", visit.request, error);
    return "rewriter-failed";
  }
  if (!splices) return "charset-position";
  const answer = rewritten(reading, splices, wanted, etag);
  setLinkCanonical(answer.headers, undefined);
  return answer;
}

export async function redirectFor(
  visit: Visit,
  reading: Reading,
  choice: Choice,
): Promise<Response | undefined> {
  const target = reading.abandoned ? undefined : redirectTarget(visit, choice.resolution);
  const redirect = target && (await checkedRedirect(visit, target, reading.response.headers));
  return redirect && explained(visit, redirect, { ...choice, reason: "redirect" });
}

export async function answerPage(
  visit: Visit,
  reading: Reading,
  override: string | undefined,
): Promise<Response> {
  const { response, signals, abandoned } = reading;
  if (abandoned) return explained(visit, untouched(reading), { reason: abandoned });
  const choice = choose(visit, signals, override);
  const etag = pageEtag(response.headers, visit, override);
  if (choice.canonical === null) return explained(visit, await withoutDirectives(reading, etag), choice);

  if (visit.config.redirect && visit.request.method === "GET") {
    const redirect = await redirectFor(visit, reading, choice);
    if (redirect) {
      discard(reading.body ?? response.body);
      return redirect;
    }
  }
  if (reading.obstacle === "no-transform" && (signals.noindex || signals.headCanonicals.length > 0)) {
    return explained(visit, untouched(reading), { reason: "no-transform" });
  }
  const tagged = reading.obstacle ?? (await withTag(visit, reading, choice.canonical, etag));
  if (typeof tagged !== "string") return explained(visit, tagged, choice);
  const answer = untouched(reading);
  setLinkCanonical(answer.headers, choice.canonical);
  return explained(visit, answer, { ...choice, obstacle: tagged });
}
