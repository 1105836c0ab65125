/** `edge-canonical inspect`: one live page's head, as a browser builds it. */
import { findEarlyEnd } from "../audit/early-end.ts";
import { inspectPage } from "../audit/inspection.ts";
import { configOf } from "../audit/setup.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import { describeStatus } from "../crawl/answer.ts";
import { textOf } from "../crawl/document.ts";
import { type FetchOptions, Guest } from "../crawl/guest.ts";
import type { Fetched } from "../crawl/http.ts";
import type { Read } from "../crawl/page.ts";
import { readPage } from "../crawl/read-page.ts";
import { scopeFor } from "../crawl/target.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { type CommonOptions, FAULTS, FINE, print, printJson } from "../io/output.ts";
import { jsonInspection, terminalInspection } from "../report/inspection.ts";

const MAX_STUBS = 5;

/** The page as it is sent, behind redirects and stubs that refresh. */
async function reach(guest: Guest, start: string, stubs = 0): Promise<{ read: Read; fetched: Fetched }> {
  const { url, fetched } = await guest.follow(start).catch((error: Error) => {
    throw new CannotRun(`Cannot fetch ${start}: ${error.message}. Check the URL, and that the server is up.`);
  });
  const read = readPage(url, fetched);
  const { redirect, refreshes, status, explanation, unread, isHtml } = read.page;
  const next = redirect && refreshes && stubs < MAX_STUBS ? guest.scope.local(redirect) : undefined;
  if (next) return reach(guest, next, stubs + 1);
  if (redirect)
    throw new CannotRun(`${url} redirects to ${redirect}, which is not followed. Inspect that URL.`);
  if (status !== 200)
    throw new CannotRun(
      `${url} ${describeStatus(status, explanation)}. Only a page that answers 200 has a canonical.`,
    );
  if (unread && !isHtml) throw new CannotRun(`Cannot read ${url}: ${unread}.`);
  return { read, fetched };
}

export async function inspect(given: string, options: CommonOptions & FetchOptions): Promise<number> {
  const loaded = await loadSettingsIfAny(options);
  const scope = scopeFor(given, options.site, loaded);
  const guest = new Guest(scope, options, new AbortController().signal);
  const { read, fetched } = await reach(guest, scope.start);
  const load = async (url: string): Promise<Read> => readPage(url, await guest.get(url));
  const inspected = {
    ...(await inspectPage(guest, load, read, loaded && configOf(loaded, scope))),
    start: scope.start,
    headEnded: read.page.isHtml ? findEarlyEnd(textOf(fetched)) : null,
    linkHeader: fetched.headers.get("link"),
  };
  if (options.json) printJson(jsonInspection(inspected));
  else print(...terminalInspection(inspected));
  return inspected.findings.length > 0 ? FAULTS : FINE;
}
