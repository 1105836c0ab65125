/** Gets one answer: from the archive if it is there, and else from the site, with the run's headers and cookies. */
import type { Archive } from "./archive/archive.ts";
import { type Cookies, turnsAway } from "./cookies.ts";
import { type Fetched, type GetOptions, isRepeatable } from "./http.ts";
import type { Pace } from "./pace.ts";
import { ACCEPT, ASK_FOR_ORIGINAL, withoutLogin } from "./request-headers.ts";
import { getWithRetries } from "./retries.ts";

export interface Session {
  /** What holds for every request. */
  options: GetOptions;
  pace: Pace;
  cookies: Cookies;
  archive: Archive | undefined;
  /** Whether the user gave an https URL. */
  isSecure: boolean;
}

async function getFromSite(session: Session, url: string, changes: Partial<GetOptions>): Promise<Fetched> {
  const { options, pace, cookies, isSecure } = session;
  // A link to http:// on an https site must not send a login in the clear.
  const isDowngrade = isSecure && url.startsWith("http:");
  const getWith = (own: string): Promise<Fetched> => {
    const cookie = [own, changes.headers?.cookie].filter(Boolean).join("; ");
    const all = { accept: ACCEPT, ...changes.headers, ...options.headers, ...(cookie && { cookie }) };
    const request = { ...options, ...changes, headers: isDowngrade ? withoutLogin(all) : all };
    return getWithRetries(url, request, pace, ({ headers }) => cookies.note(headers, url));
  };
  const sent = cookies.header;
  const fetched = await getWith(sent);
  if (changes.anyStatus || !isRepeatable(changes) || !cookies.hasOffers || !turnsAway(fetched))
    return fetched;
  return (await cookies.retry(url, sent, getWith)) ?? fetched;
}

export async function getAnswer(
  session: Session,
  url: string,
  changes: Partial<GetOptions>,
): Promise<Fetched> {
  const { options, cookies, archive } = session;
  if (!archive || (changes.method ?? "GET") !== "GET") return getFromSite(session, url, changes);

  const request = { url, options: { ...options, headers: {}, ...changes } };
  request.options.signal.throwIfAborted();
  const stored = archive.take(request);
  if (stored) {
    cookies.replay(url, stored.facts);
    return stored.fetched;
  }
  await cookies.renew((source) => getFromSite(session, source, {}));
  const fetched = await getFromSite(session, url, changes);
  archive.add(request, fetched, cookies.factsOf(url));
  if (archive.wantsWorkerProbe(request, fetched)) {
    const probe = { ...options, headers: ASK_FOR_ORIGINAL, wanted: () => false };
    const answer = await getFromSite(session, url, probe).catch(() => undefined);
    if (answer) archive.add({ url, options: probe }, answer, {});
  }
  return fetched;
}
