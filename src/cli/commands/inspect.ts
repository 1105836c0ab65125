/** `edge-canonical inspect`: one live page's head as a browser builds it, and the audit's checks on it. */
import { configOf } from "../audit/config-of.ts";
import { buildInspection } from "../audit/inspection.ts";
import { loadSettingsIfAny } from "../config/project.ts";
import { type FetchOptions, HttpClient } from "../fetch/client.ts";
import { Stopper } from "../fetch/stop.ts";
import { gatherPage } from "../gather/gather-page.ts";
import { reachStart } from "../gather/start.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { type CommonOptions, FAULTS, FINE, print, printJson } from "../io/output.ts";
import { openLoader } from "../load/loading.ts";
import { scopeFor } from "../load/scope-for.ts";
import { textOf } from "../page/document.ts";
import { findEarlyEnd } from "../page/early-end.ts";
import { jsonInspection, terminalInspection } from "../report/inspection.ts";

/** Far more than the few requests can take. */
const MAX_SECONDS = 86_400;

export async function inspect(given: string, options: CommonOptions & FetchOptions): Promise<number> {
  const loaded = await loadSettingsIfAny(options);
  const scope = scopeFor(given, options.site, loaded);
  // Ctrl-C must reach `close`, or a browser would stay behind.
  const client = new HttpClient(scope, options, new Stopper(MAX_SECONDS).signal);
  const loading = await openLoader(client, options);
  try {
    const { first } = await reachStart(client, (url) =>
      loading.open(url).catch((error: Error) => {
        throw new CannotRun(
          `Cannot fetch ${url}: ${error.message}. Check the URL, and that the server is up.`,
        );
      }),
    );
    const { page, fetched } = first;
    if (page.unread && !page.isHtml) throw new CannotRun(`Cannot read ${page.url}: ${page.unread}.`);
    const snapshot = await gatherPage(client, loading.load, first, loaded && configOf(loaded, scope));
    client.signal.throwIfAborted();

    const inspected = {
      ...buildInspection(snapshot, page),
      start: scope.start,
      headEnded: page.isHtml ? findEarlyEnd(textOf(fetched)) : null,
      linkHeader: fetched.headers.get("link"),
    };
    if (options.json) printJson(jsonInspection(inspected));
    else print(...terminalInspection(inspected));
    return inspected.findings.length > 0 ? FAULTS : FINE;
  } catch (error) {
    if (!client.signal.aborted) throw error;
    throw new CannotRun(client.waitRefused ?? "Interrupted before the page was checked.");
  } finally {
    await loading.close();
  }
}
