/** Reads one line of an access log or of Cloudflare Logpush. */
import { CannotRun } from "../io/cannot-run.ts";

export interface LoggedRequest {
  method: string;
  /** A path, or a URL if the log has the host. */
  url: string;
  status: number;
  agent: string | undefined;
}

export interface LogFormat {
  name: string;
  /** Gives `undefined` for a line in another format. */
  parse(line: string): LoggedRequest | undefined;
}

/** The text between two quotes. Apache escapes a quote in it with a backslash. */
const QUOTED = String.raw`[^"\\]*(?:\\.[^"\\]*)*`;
/** `…] "GET /a HTTP/1.1" 200 512`, and in the combined format then `"referrer" "user agent"`. */
const ACCESS_LINE = new RegExp(
  String.raw`\]\s+"(?<request>${QUOTED})"\s+(?<status>\d{3})\b(?:[^"]*"${QUOTED}"[^"]*"(?<agent>${QUOTED})")?`,
);
const REQUEST_LINE = /^(?<method>[A-Z]+) (?<target>.+?)(?: HTTP\/[\d.]+)?$/;
/** Apache's `vhost_combined` puts the host before the client. An IP address without a port there is a proxy's. */
const VIRTUAL_HOST = /^([\w.-]+:\d+|[\w.-]+\.[a-z][\w-]+) [\w.:-]+ \S+ \S+ \[/i;
const LOGPUSH_FIELDS = ["ClientRequestURI", "ClientRequestMethod", "EdgeResponseStatus"];

function urlOf(host: string | undefined, target: string): string {
  return host && target.startsWith("/") ? `https://${host.replace(/:80$/, "")}${target}` : target;
}

/** Apache and nginx write a byte outside ASCII as `\xC3`. */
function unescapeTarget(target: string): string {
  return target.replace(
    /\\x([\da-f]{2})|\\(["\\])/gi,
    (_, hex?: string, character?: string) => character ?? `%${hex}`,
  );
}

function parseAccessLine(line: string): LoggedRequest | undefined {
  const { request, status, agent } = ACCESS_LINE.exec(line)?.groups ?? {};
  if (request === undefined) return undefined;
  const { method = "", target = "" } = REQUEST_LINE.exec(request)?.groups ?? {};
  const url = urlOf(VIRTUAL_HOST.exec(line)?.[1], unescapeTarget(target));
  return { method, url, status: Number(status), agent };
}

function fieldsOf(line: string): Record<string, unknown> {
  try {
    return line.trimStart().startsWith("{") ? JSON.parse(line) : {};
  } catch {
    return {};
  }
}

function parseLogpushLine(line: string): LoggedRequest | undefined {
  const fields = fieldsOf(line);
  const text = (name: string): string | undefined =>
    typeof fields[name] === "string" ? fields[name] : undefined;
  const target = text("ClientRequestURI");
  if (target === undefined) return undefined;
  return {
    method: text("ClientRequestMethod") ?? "",
    url: urlOf(text("ClientRequestHost"), target),
    status: Number(fields.EdgeResponseStatus),
    agent: text("ClientRequestUserAgent"),
  };
}

/** The format of a file that starts with these lines, if it is a log. */
export function logFormatOf(name: string, lines: readonly string[]): LogFormat | undefined {
  const fields = new Set(lines.flatMap((line) => Object.keys(fieldsOf(line))));
  const missing = LOGPUSH_FIELDS.filter((field) => !fields.has(field));
  if (missing.length === 0) return { name: "a Cloudflare Logpush log", parse: parseLogpushLine };
  if (missing.length < LOGPUSH_FIELDS.length) {
    throw new CannotRun(
      `${name} is a Cloudflare Logpush log without ${missing.join(" and ")}. Add what is missing to the Logpush job's fields.`,
    );
  }
  if (lines.some(parseAccessLine)) return { name: "an access log", parse: parseAccessLine };
  // Read as a table, it would give failed and private requests, without their queries.
  if (lines.some((line) => /^#Fields:.*\bcs-uri/.test(line))) {
    throw new CannotRun(
      `${name} is a W3C log, as IIS and CloudFront write. Convert it to the combined log format, or to one URL on each line.`,
    );
  }
  return undefined;
}
