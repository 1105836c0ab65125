/** The last step: gives the page its canonical, as a tag or else as a header. */
import type { HtmlBody } from "../body/html-body.ts";
import type { Explanation, Obstacle } from "../choose/reason.ts";
import { isDirective } from "../head/tags.ts";
import { setLinkCanonical } from "../http/link-header.ts";
import { dropValidators, markRewritten, pageEtag } from "../http/validators.ts";
import { editDirectives, editGap, editHead } from "../rewrite/edit-head.ts";
import { log } from "../runtime/log.ts";
import { explained, responseWith } from "./answer.ts";
import type { Decision, Naming } from "./decide.ts";
import type { Reading } from "./read.ts";
import { fingerprintsOf } from "./revalidation.ts";
import type { Visit } from "./visit.ts";
import { wantedIn } from "./wanted.ts";

/** An answer, and what `debug` says of it. */
type Written = [answer: Response, explanation: Explanation];

export function untouched(response: Response, body: HtmlBody | undefined): Response {
  return responseWith(body ? body.untouched() : response.body, response);
}

function rewritten(response: Response, body: BodyInit | null, etag: string | undefined): Response {
  const { status, statusText, headers } = response;
  // The response itself might pass on `encodeBody: "manual"`, but the new body is not compressed.
  const answer = responseWith(body, { status, statusText, headers });
  markRewritten(answer.headers, etag);
  return answer;
}

/** For HTML that gets no canonical from us. It changes only if it has directives. */
export async function withoutDirectives(reading: Reading, etag?: string): Promise<Response> {
  const { response, body, obstacle, skipReason } = reading;
  if (!body || obstacle || skipReason || !body.head.tags.some(isDirective)) return untouched(response, body);
  return rewritten(response, body.edited(await editDirectives(body.head), editDirectives), etag);
}

/** The edited body, and why it lacks the script if it does; or what stood in the way. */
async function tagBody(
  visit: Visit,
  body: HtmlBody,
  wanted: ReturnType<typeof wantedIn>,
): Promise<{ edited: BodyInit; noScript: Explanation["noScript"] } | Obstacle> {
  const splices = await editHead(body.head, wanted).catch((error: unknown) => {
    log("rewriter-failed", visit.request, error);
    return "rewriter-failed" as const;
  });
  if (splices === "charset-position" && wanted.script) {
    const alone = await tagBody(visit, body, { ...wanted, script: "" });
    return typeof alone === "string" ? alone : { ...alone, noScript: splices };
  }
  if (typeof splices === "string") return splices;
  return { edited: body.edited(splices, (gap) => editGap(gap, wanted)), noScript: wanted.omitted };
}

/** The page with its tag, or what stood in the way. An answer to HEAD gets the headers of such a page. */
async function withTag(
  visit: Visit,
  reading: Reading,
  naming: Naming,
  etag: string | undefined,
): Promise<Written | Obstacle> {
  const { response, body } = reading;
  const tagged = body && (await tagBody(visit, body, wantedIn(visit, reading, body.head, naming)));
  if (typeof tagged === "string") return tagged;
  const answer = rewritten(response, tagged?.edited ?? null, etag);
  setLinkCanonical(answer.headers, undefined);
  return [answer, { ...naming, noScript: tagged?.noScript }];
}

function withHeader({ response, body, signals }: Reading, { canonical, reason }: Naming): Response {
  const answer = untouched(response, body);
  const stands = reason === "existing" && signals.headerCanonicals.join() === canonical;
  if (!stands) setLinkCanonical(answer.headers, canonical);
  return answer;
}

async function writeCanonical(visit: Visit, reading: Reading, decision: Decision): Promise<Written> {
  const { response, body, signals, obstacle } = reading;
  const { canonical } = decision;
  const etag = pageEtag(response.headers, fingerprintsOf(visit, response.headers, decision.override));
  if (canonical === null) return [await withoutDirectives(reading, etag), decision];
  // The page may not be changed, and a header would contradict it.
  if (obstacle === "no-transform" && (signals.noindex || signals.headCanonicals.length > 0))
    return [untouched(response, body), { reason: obstacle }];
  const named = { ...decision, canonical };
  const tagged = obstacle ?? (await withTag(visit, reading, named, etag));
  return typeof tagged === "string"
    ? [withHeader(reading, named), { ...decision, obstacle: tagged }]
    : tagged;
}

export async function write(visit: Visit, reading: Reading, decision: Decision): Promise<Response> {
  const [answer, explanation] = await writeCanonical(visit, reading, decision);
  // The page may be missing its override, so a 304 must not keep it in a cache.
  if (decision.override.failure) dropValidators(answer.headers);
  return explained(visit, answer, explanation);
}
