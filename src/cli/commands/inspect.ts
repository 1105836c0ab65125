/** `edge-canonical inspect`: one live page's head, as a browser builds it. */

import { inspectPage } from "../audit/inspection.ts";
import { configOf } from "../audit/setup.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import { type FetchOptions, HttpClient } from "../fetch/client.ts";
import { describeStatus } from "../fetch/response.ts";
import { Stopper } from "../fetch/stop.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { type CommonOptions, FAULTS, FINE, print, printJson } from "../io/output.ts";
import { type Loading, openLoader } from "../load/loading.ts";
import { scopeFor } from "../load/scope-for.ts";
import { textOf } from "../page/document.ts";
import { findEarlyEnd } from "../page/early-end.ts";
import { jsonInspection, terminalInspection } from "../report/inspection.ts";
import type { Scope } from "../url/scope.ts";

const MAX_REDIRECTS = 5;
/** Far more than the few requests can take. */
const MAX_SECONDS = 86_400;

/** The page behind any redirects, and stubs that stand for one. */
async function reach(
  loading: Loading,
  scope: Scope,
  url: string,
  before: string[] = [],
): ReturnType<Loading["open"]> {
  const opened = await loading.open(url).catch((error: Error) => {
    throw new CannotRun(`Cannot fetch ${url}: ${error.message}. Check the URL, and that the server is up.`);
  });
  const { redirect, status, explanation, unread, isHtml } = opened.page;
  const next = redirect && scope.local(redirect);
  if (next && [...before, url].includes(next))
    throw new CannotRun(
      `${url} redirects to ${redirect}, and so in a circle. Only a page that answers 200 has a canonical.`,
    );
  if (next && before.length < MAX_REDIRECTS) return reach(loading, scope, next, [...before, url]);
  if (redirect)
    throw new CannotRun(`${url} redirects to ${redirect}, which is not followed. Inspect that URL.`);
  if (status !== 200)
    throw new CannotRun(
      `${url} ${describeStatus(status, explanation)}. Only a page that answers 200 has a canonical.`,
    );
  if (unread && !isHtml) throw new CannotRun(`Cannot read ${url}: ${unread}.`);
  return opened;
}

export async function inspect(given: string, options: CommonOptions & FetchOptions): Promise<number> {
  const loaded = await loadSettingsIfAny(options);
  const scope = scopeFor(given, options.site, loaded);
  // Ctrl-C must reach `close`, or a browser would stay behind.
  const { signal } = new Stopper(MAX_SECONDS);
  const client = new HttpClient(scope, options, signal);
  const loading = await openLoader(client, options);
  try {
    const { fetched, ...read } = await reach(loading, scope, scope.start);
    const inspected = {
      ...(await inspectPage(client, loading.load, read, loaded && configOf(loaded, scope))),
      start: scope.start,
      headEnded: read.page.isHtml ? findEarlyEnd(textOf(fetched)) : null,
      linkHeader: fetched.headers.get("link"),
    };
    signal.throwIfAborted();
    if (options.json) printJson(jsonInspection(inspected));
    else print(...terminalInspection(inspected));
    return inspected.findings.length > 0 ? FAULTS : FINE;
  } catch (error) {
    throw signal.aborted ? new CannotRun("Interrupted before the page was judged.") : error;
  } finally {
    await loading.close();
  }
}
