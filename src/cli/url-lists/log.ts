/** Streams a log, and takes the pages that search crawlers were served. */
import type { TextDecoder } from "node:util";
import { CannotRun } from "../io/cannot-run.ts";
import { count } from "../io/output.ts";
import type { Bytes } from "./bytes.ts";
import type { OnListed } from "./listed.ts";
import type { LogFormat, LoggedRequest } from "./log-formats.ts";

export const LINE_END = /\r\n|\r|\n/;

/** Far more than any server accepts as a request. It bounds the memory that a damaged file takes. */
const MAX_LINE_MB = 1;
/** Not the crawlers for advertising: those fetch whatever page a visitor has just seen. */
const SEARCH_CRAWLER =
  /googlebot|google-inspectiontool|bingbot|duckduckbot|applebot|yandex(?:mobile)?bot|baiduspider|yahoo! slurp|seznambot|yeti\/|sogou|petalbot|qwant(?:bot|ify)|mojeekbot|coccocbot/i;
/** With a colon, as in `/wiki/File:Tea.png`, it is a wiki's page about the file. */
const ASSET =
  /^[^?]*\/[^/:?]*\.(?:css|m?js|map|json|xml|txt|rss|atom|webmanifest|wasm|png|jpe?g|gif|webp|avif|svg|ico|bmp|woff2?|[ot]tf|eot|mp[34]|m4[av]|webm|mov|ogg|wav|zip|t?gz|dmg|exe)(?:\?|$)/i;

/** Why a line is not taken, as in "12 for assets". */
const LEFT_OUT = {
  format: "in another format",
  agent: "from visitors other than search crawlers (--any-agent takes them too)",
  answer: "with a method other than GET, or a status other than 200 or 304",
  asset: "for assets",
};
type LeftOut = keyof typeof LEFT_OUT;

export interface Log {
  bytes: Bytes;
  decoder: TextDecoder;
  format: LogFormat;
  /** Whether its first lines have user agents. */
  hasAgents: boolean;
}

async function forEachLine(
  { bytes, decoder }: Log,
  onLine: (text: string, line: number) => void,
): Promise<void> {
  let rest = "";
  let line = 0;
  for await (const chunk of bytes.chunks) {
    const text = rest + decoder.decode(chunk, { stream: true });
    // A chunk may end between CR and LF.
    const held = text.endsWith("\r") ? "\r" : "";
    const lines = text.slice(0, text.length - held.length).split(LINE_END);
    rest = lines.pop() + held;
    for (const one of lines) onLine(one, ++line);
    if (rest.length > MAX_LINE_MB * 1024 * 1024)
      throw new CannotRun(
        `${bytes.name}, line ${line + 1} is over ${MAX_LINE_MB} MB long. Remove that line.`,
      );
  }
  onLine(rest, line + 1);
}

function whyNoPage({ method, status, url }: LoggedRequest): LeftOut | undefined {
  if (method !== "GET" || (status !== 200 && status !== 304)) return "answer";
  return ASSET.test(url) ? "asset" : undefined;
}

/** Returns a sentence that says what was read. */
export async function readLog(log: Log, anyAgent: boolean, onListed: OnListed): Promise<string> {
  const leftOut: Record<LeftOut, number> = { format: 0, agent: 0, answer: 0, asset: 0 };
  let lines = 0;
  let taken = 0;
  let { hasAgents } = log;
  await forEachLine(log, (text, line) => {
    if (text.trim() === "") return;
    lines++;
    const request = log.format.parse(text);
    if (!request) {
      leftOut.format++;
      return;
    }
    hasAgents ||= request.agent !== undefined;
    const isCrawler = SEARCH_CRAWLER.test(request.agent ?? "");
    const why = hasAgents && !isCrawler && !anyAgent ? "agent" : whyNoPage(request);
    if (why) {
      leftOut[why]++;
      return;
    }
    taken++;
    onListed({ text: request.url, line, knownTo: isCrawler ? "crawler" : "visitor" });
  });
  const whose = hasAgents && !anyAgent ? "by search crawlers only" : "by any visitor";
  const reasons = Object.entries(leftOut)
    .filter(([, number]) => number > 0)
    .map(([why, number]) => `${count(number, "line")} ${LEFT_OUT[why as LeftOut]}`);
  return [
    `${log.bytes.name} is ${log.format.name} of ${count(lines, "line")}${hasAgents ? "" : ", without user agents"}.`,
    `Took ${count(taken, "page request")} ${whose}.`,
    ...(reasons.length > 0 ? [`Left out: ${reasons.join("; ")}.`] : []),
  ].join(" ");
}
