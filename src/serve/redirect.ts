/** Sends visitors to the canonical's host and path, where that cannot go wrong. */
import { redirectTarget } from "../choose/redirect-target.ts";
import { askingForWhole } from "../http/validators.ts";
import { discard } from "../runtime/discard.ts";
import { log } from "../runtime/log.ts";
import { explained } from "./answer.ts";
import { type Decision, decide } from "./decide.ts";
import { fetchAgain } from "./fetch.ts";
import { identify, openBody, type Reading, read } from "./read.ts";
import type { Visit } from "./visit.ts";

/** These headers are about the visitor or the site, not the page, so the redirect keeps them. */
const CARRIED_HEADER = /^(?:set-cookie|vary|strict-transport-security|access-control-.*)$/;

/** The 301, if the origin answers 200 at the target: an origin that redirects back would make a loop. */
async function checkedRedirect(
  { request, context: { origin } }: Visit,
  target: URL,
  page: Headers,
): Promise<Response | undefined> {
  if (!origin.get) {
    log(
      "redirect-unchecked",
      request,
      "Pass the app, as in canonical(settings, { app }), so that targets can be checked.",
    );
    return undefined;
  }
  const probe = await origin.get(target.href, askingForWhole(request.headers));
  discard(probe.body);
  if (probe.status !== 200) return undefined;
  const headers = new Headers({ location: target.href });
  // The origin has acted on the request, and may have started a session.
  for (const [name, value] of page) if (CARRIED_HEADER.test(name)) headers.append(name, value);
  const caching = page.get("cache-control") ?? "";
  if (/private|no-store/i.test(caching)) headers.set("cache-control", caching);
  else if (headers.has("set-cookie")) headers.set("cache-control", "private");
  return new Response(null, { status: 301, headers });
}

async function redirectBy(visit: Visit, page: Headers, decision: Decision): Promise<Response | undefined> {
  const target = redirectTarget(visit.subject, decision.resolution);
  const redirect = target && (await checkedRedirect(visit, target, page));
  return redirect && explained(visit, redirect, { ...decision, reason: "redirect" });
}

/** HEAD redirects only where GET would, and that depends on the page's head. */
async function redirectAsGet(visit: Visit, { override }: Decision): Promise<Response | undefined> {
  const page = redirectTarget(visit.subject, visit.subject.resolution) && (await fetchAgain(visit));
  if (!page) return undefined;
  const found = identify(visit, page);
  const body = found && openBody(visit, found);
  try {
    if (found?.kind !== "page") return undefined;
    return await redirectBy(visit, page.headers, decide(visit, await read(visit, found, body), override));
  } finally {
    discard(body ?? page.body);
  }
}

/** The 301 that goes out in place of the page, if there is one. */
export async function redirectFor(
  visit: Visit,
  reading: Reading,
  decision: Decision,
): Promise<Response | undefined> {
  // The page may have an override that we could not read. It would forbid the redirect, and browsers remember
  // a 301.
  if (!visit.config.redirect || reading.kind !== "page" || decision.override.failure) return undefined;
  const { response, body } = reading;
  const isHead = visit.request.method === "HEAD";
  const redirect = await (isHead
    ? redirectAsGet(visit, decision)
    : redirectBy(visit, response.headers, decision));
  if (redirect) discard(body ?? response.body);
  return redirect;
}
