/** Makes one request at the site's pace, and again if the server is busy or fails. */
import { setTimeout as sleep } from "node:timers/promises";
import { type Fetched, type GetOptions, httpGet, isRepeatable } from "./http.ts";
import type { Pace } from "./pace.ts";
import { backOffMs } from "./response.ts";
import { NotFetched, skipOf } from "./skip.ts";

/** For a server that asks to come back later. */
const MAX_TRIES = 4;
/** Before each further try after a server error. */
const ERROR_PAUSES_MS = [100, 400];

/** `onAnswer` sees every answer, those that lead to another try too. */
export async function getWithRetries(
  url: string,
  options: GetOptions,
  pace: Pace,
  onAnswer: (fetched: Fetched) => void,
): Promise<Fetched> {
  const { signal, anyStatus } = options;
  for (let tries = 1; ; tries++) {
    await pace.turn(signal);
    const fetched = await httpGet(new URL(url), options);
    onAnswer(fetched);
    const wait = backOffMs(fetched, tries);
    const pause = fetched.status >= 500 && !anyStatus ? ERROR_PAUSES_MS[tries - 1] : undefined;
    if (wait === undefined) pace.recover();
    else pace.backOff(wait, `${url} answers ${fetched.status}`);
    if ((wait ?? pause) === undefined || !isRepeatable(options)) return fetched;
    if (tries === MAX_TRIES) {
      if (fetched.status >= 500) return fetched;
      throw new NotFetched(skipOf(url, "busy", `the server asked ${MAX_TRIES} times to come back later`));
    }
    if (wait === undefined) await sleep(pause, undefined, { signal });
  }
}
