/** What an answer's status and headers say. */
import type { Fetched } from "./http.ts";

/** A header that has one value. A line that is repeated arrives as a list, and browsers accept it. */
export function singleHeader(headers: Headers, name: string): string {
  return headers.get(name)?.replace(/^(.+?)(?:, \1)+$/, "$1") ?? "";
}

export function redirectOf({ status, headers }: Fetched, url: string): string | undefined {
  if (status < 300 || status > 399) return undefined;
  const location = singleHeader(headers, "location");
  return location && URL.canParse(location, url) ? new URL(location, url).href : undefined;
}

/** A deployed Worker's answer to `Canonical-Original`. If two stand in a row and one still edits, it is "off". */
export function originalOf(headers: Headers): "on" | "off" | undefined {
  const answers = headers
    .get("canonical-original")
    ?.toLowerCase()
    .split(/[\s,]+/);
  return (["off", "on"] as const).find((answer) => answers?.includes(answer));
}

/** Whether an answer has a header that only the Worker sets. It may edit a page and set none. */
export function showsWorker(headers: Headers): boolean {
  const hasOurEtag = headers.get("etag")?.startsWith('W/"ec.') ?? false;
  return hasOurEtag || headers.has("canonical-original") || headers.has("canonical-reason");
}

/** The text of a server error that the Worker made itself: see `gatewayError`. */
export function explanationOf({ status, headers, body }: Fetched): string | undefined {
  if (status < 500 || !/no-store/i.test(headers.get("cache-control") ?? "")) return undefined;
  return /^([a-z]+(?:-[a-z]+)+: .+)\n$/.exec(body.toString())?.[1];
}

/** As in "it answers 502". */
export function describeStatus(status: number, explanation: string | undefined): string {
  return explanation ? `answers ${status}, and the Worker says "${explanation}"` : `answers ${status}`;
}

/** How long the server wants us to stay away, or `undefined` if it does not. */
export function backOffMs({ status, headers }: Fetched, tries: number): number | undefined {
  const asked = headers.get("retry-after")?.trim();
  if (status !== 429 && !(status === 503 && asked)) return undefined;
  // The first of repeated lines. A date has a comma of its own.
  const [, seconds, date = ""] = /^(?:(\d+)\s*(?:,|$)|(.*?GMT|.*))/i.exec(asked ?? "") ?? [];
  const wait = seconds ? Number(seconds) * 1000 : Date.parse(date) - Date.now();
  if (Number.isNaN(wait) || wait < 0) return 1000 * 2 ** (tries - 1);
  // Some rate limiters always send `Retry-After: 0`, which would use up all tries at once.
  return Math.max(wait, 1000 * (tries - 1));
}
