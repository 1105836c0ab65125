/** Sends visitors to the canonical's host and path, where that cannot go wrong. */
import { log } from "../log.ts";
import { decode } from "../resolve/escapes.ts";
import { withoutSessionId } from "../resolve/path.ts";
import { readQuery, splitQuery } from "../resolve/query.ts";
import { type Resolution, resolve } from "../resolve/resolve.ts";
import { isSameOrTwin } from "../resolve/site.ts";
import { configFor } from "../settings/hosts.ts";
import { discard } from "./discard.ts";
import { unconditional } from "./validators.ts";
import type { Visit } from "./visit.ts";

/** They speak of the visitor or the site, and so hold for a redirect too. */
const CARRIED_HEADER = /^(?:set-cookie|vary|strict-transport-security|access-control-.*)$/;

function samePlace(a: URL, b: URL): boolean {
  return a.host === b.host && decode(a.pathname) === decode(b.pathname);
}

/** The query as it was sent, less what moved into the path, and with what moved out of it. */
function carriedQuery(sent: URL, canonical: URL, { parameters }: Resolution): string {
  const moved = new Set(parameters.filter(({ change }) => change !== "dropped").map(({ name }) => name));
  const kept = splitQuery(sent.search.slice(1)).filter((pair) => !moved.has(pair.name));
  const names = new Set(kept.map((pair) => pair.name));
  const added = readQuery(canonical.search.slice(1), true).filter((pair) => !names.has(pair.name));
  return [...kept, ...added].map((pair) => pair.text).join("&");
}

/** Where the settings would send this request, before the origin has been asked about it. */
export function redirectTarget(visit: Visit, resolution: Resolution | undefined): URL | undefined {
  const { config, url } = visit;
  const { site } = config;
  if (!config.redirect || !resolution?.canonical || !isSameOrTwin(url.host, site.host)) return undefined;
  // A visitor without cookies would lose the session.
  if (withoutSessionId(url.pathname) !== url.pathname) return undefined;
  const target = new URL(resolution.canonical);
  if (target.origin !== site.origin || samePlace(target, url)) return undefined;
  target.search = carriedQuery(url, target, resolution);
  // With the query that it carries, and under its own host's settings, the target must be the same page.
  const next = resolve(configFor(visit.configs, target.host).site, target);
  const rests =
    next.canonical === null
      ? next.reason !== "outside-base"
      : next.canonical === visit.resolution.canonical && samePlace(new URL(next.canonical), target);
  return rests ? target : undefined;
}

/** The 301, if the origin answers 200 at the target: an origin that redirects back would make a loop. */
export async function checkedRedirect(
  { request, origin }: Visit,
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
  const probe = await origin.get(target.href, unconditional(request.headers));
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
