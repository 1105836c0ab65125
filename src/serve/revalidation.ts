/** Lets a client keep its page only while the origin's page and the canonical are both the same. */
import { isOffLimits } from "../choose/subject.ts";
import { setLinkCanonical } from "../http/link-header.ts";
import { acceptsHtml } from "../http/media.ts";
import {
  type HeldPage,
  heldPages,
  isConditional,
  type Marks,
  markRewritten,
  unconditional,
} from "../http/validators.ts";
import type { Override } from "../overrides/lookup.ts";
import { fingerprint } from "../settings/fingerprint.ts";
import { copyResponse, explained } from "./answer.ts";
import { EXCLUDE_HEADER, SET_HEADER } from "./signals.ts";
import type { Visit } from "./visit.ts";

export interface Conditions {
  /** What the origin gets in place of the request's own. */
  headers: Headers;
  /** The page that they ask about, which was made under the current settings. */
  held?: HeldPage;
}

/** A 304 replaces the client's policy and leaves it the old script, which a new nonce would then block. */
const POLICY_HEADERS = ["content-security-policy", "content-security-policy-report-only"];

export function marksOf({ config, around: { steering } }: Visit, headers: Headers, { to }: Override): Marks {
  const names = [SET_HEADER, EXCLUDE_HEADER, ...(config.syncRendered ? POLICY_HEADERS : [])];
  const steered = [...names.map((name) => headers.get(name)), steering.sets, steering.excludes].join("");
  return {
    settings: config.fingerprint,
    override: to ? fingerprint(to) : "",
    steering: steered && fingerprint(steered),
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
  if (!held?.condition || (visit.around.store && !visit.around.origin.get)) return { headers };
  headers.set(...held.condition);
  return { headers, held };
}

/** Our answer to the origin's 304, if that holds for the canonical too. It need not repeat its steering. */
export async function notModified(
  visit: Visit,
  response: Response,
  held: HeldPage,
): Promise<Response | undefined> {
  const override = await visit.override();
  const now = marksOf(visit, response.headers, override);
  // While KV is silent, a page that has its override is better than a new one without.
  const sameOverride = override.failure ? held.override !== "" : now.override === held.override;
  if (!sameOverride || (now.steering !== "" && now.steering !== held.steering)) return undefined;
  // As it is, the 304 would put the origin's own validators and canonical back into the client's cache.
  const answer = copyResponse(response);
  markRewritten(answer.headers, held.etag);
  setLinkCanonical(answer.headers, undefined);
  return explained(visit, answer, { reason: "not-modified" });
}
