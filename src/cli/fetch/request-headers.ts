/** The headers that the crawler sends. */
import { validateHeaderName, validateHeaderValue } from "node:http";
import { unescape as unescapeLeniently } from "node:querystring";
import { CannotRun } from "../io/cannot-run.ts";
import { VERSION } from "../io/version.ts";

export const AGENT = "edge-canonical";
/** Unless the request or the user asks for something else. */
export const ACCEPT = "text/html,application/xhtml+xml,*/*;q=0.8";
/** A deployed Worker answers this with the origin's own page if `debug` is on, and says so either way. */
export const ASK_FOR_ORIGINAL = { "canonical-original": "1" };
/** The names of headers that may hold a login. */
const LOGIN = /cookie|auth|token|key|secret|session|access|bypass/;

export const OWN_HEADERS = {
  "user-agent": `${AGENT}/${VERSION} (canonical link audit)`,
  "accept-encoding": "gzip, br",
};

/** What the user gave: the lines of `--header`, and a login in the URL. */
export function givenHeaders(lines: readonly string[], { username, password }: URL): Record<string, string> {
  const headers: Record<string, string> = {};
  if (username)
    headers.authorization = `Basic ${Buffer.from(unescapeLeniently(`${username}:${password}`)).toString("base64")}`;
  for (const line of lines) {
    const [, written = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    const name = written.trim().toLowerCase();
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw new CannotRun(
        `--header ${JSON.stringify(line)} is not a header. Write it as "Name: value", in ASCII.`,
      );
    }
    headers[name] = name === "cookie" && headers.cookie ? `${headers.cookie}; ${value.trim()}` : value.trim();
  }
  return headers;
}

export function mayHoldLogin(name: string): boolean {
  return LOGIN.test(name);
}

export function hasLogin(headers: Record<string, string>): boolean {
  return Object.keys(headers).some(mayHoldLogin);
}

export function withoutLogin(headers: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !mayHoldLogin(name)));
}
