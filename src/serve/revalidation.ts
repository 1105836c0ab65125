/** Lets a client keep its page only while the origin's page and the canonical are both the same. */
import { isOffLimits } from "../choose/subject.ts";
import { setLinkCanonical } from "../http/link-header.ts";
import { acceptsHtml } from "../http/media.ts";
import {
  type Fingerprints,
  type HeldPage,
  heldPages,
  isConditional,
  markRewritten,
  unconditional,
} from "../http/validators.ts";
import type { Override } from "../overrides/lookup.ts";
import { fingerprint } from "../settings/fingerprint.ts";
import { copyResponse, explained } from "./answer.ts";
import { EXCLUDE_HEADER, SET_HEADER } from "./signals.ts";
import type { Visit } from "./visit.ts";

export interface Conditions {
  /** The headers that the origin gets instead of the request's own. */
  headers: Headers;
  /** The client's cached page, if it was made under the current settings. */
  held?: HeldPage;
}

/** A 304 updates the cached policy but not the cached script, so a new nonce would block that script. */
const POLICY_HEADERS = ["content-security-policy", "content-security-policy-report-only"];

export function fingerprintsOf(
  { config, context: { directives } }: Visit,
  headers: Headers,
  { to }: Override,
): Fingerprints {
  const names = [SET_HEADER, EXCLUDE_HEADER, ...(config.syncRendered ? POLICY_HEADERS : [])];
  const headersAndCalls = [
    ...names.map((name) => headers.get(name)),
    directives.sets,
    directives.excludes,
  ].join("");
  return {
    settings: config.fingerprint,
    override: to ? fingerprint(to) : "",
    directives: headersAndCalls && fingerprint(headersAndCalls),
  };
}

/** Other headers for the origin, if the request's conditions could bring back an old canonical. */
export function translateConditions(visit: Visit): Conditions | undefined {
  const sent = visit.request.headers;
  if (!isConditional(sent)) return undefined;
  const ours = heldPages(sent);
  if (ours.length === 0 && (!acceptsHtml(sent) || isOffLimits(visit.subject))) return undefined;
  const headers = unconditional(sent);
  const held = ours.find(({ settings }) => settings === visit.config.fingerprint);
  // A 304 may come with a changed override, and then the page has to be fetched after all.
  if (!held?.condition || (visit.context.store && !visit.context.origin.get)) return { headers };
  headers.set(...held.condition);
  return { headers, held };
}

/** Our 304, if the canonical is unchanged too. An origin's 304 without directive headers counts as no change. */
export async function notModified(
  visit: Visit,
  response: Response,
  held: HeldPage,
): Promise<Response | undefined> {
  const override = await visit.override();
  const now = fingerprintsOf(visit, response.headers, override);
  // While KV does not answer, a cached page with its override is better than a new page without it.
  const sameOverride = override.failure ? held.override !== "" : now.override === held.override;
  if (!sameOverride || (now.directives !== "" && now.directives !== held.directives)) return undefined;
  // As it is, the 304 would put the origin's own validators and canonical back into the client's cache.
  const answer = copyResponse(response);
  markRewritten(answer.headers, held.etag);
  setLinkCanonical(answer.headers, undefined);
  return explained(visit, answer, { reason: "not-modified" });
}
