/** What an archive notes about a request and its answer, and what it leaves out. */
import { createHash, scryptSync } from "node:crypto";
import { isShownHtml } from "../../../http/media.ts";
import { type Fetched, type GetOptions, readsBody } from "../http.ts";
import { mayHoldLogin } from "../request-headers.ts";
import { showsWorker } from "../response.ts";
import type { Facts } from "./warc.ts";

type Lines = Record<string, string>;

/** Long enough that two hashes are never equal by chance. */
const HASH_BYTES = 12;
/** What a browser adds to a script's request. It differs between machines and pages, and the answer does not. */
const FROM_BROWSER = /^(?:sec-|user-agent$|referer$|origin$|accept-(?:encoding|language)$)/;
/** These match `mayHoldLogin` by their names, but hold no secret. */
const NO_SECRET = /^(?:access-control-|www-authenticate$)/;

function textOf(headers: Lines, isIncluded: (name: string) => boolean): string {
  const lines = Object.entries(headers).filter(([name]) => isIncluded(name));
  return lines
    .map((line) => line.join(": "))
    .sort()
    .join("\n");
}

function isForwarded(name: string): boolean {
  return name.startsWith("x-forwarded-");
}

/** Tells two logins apart. The hash is a slow one, so that a password cannot be found from it by quick guessing. */
export function userOf(given: Lines, host: string): Facts["user"] {
  const text = textOf(given, () => true);
  return text ? scryptSync(text, `edge-canonical ${host}`, HASH_BYTES).toString("hex") : undefined;
}

/** Takes the headers that one request has beyond those of the whole run. */
export function requestFacts(own: Lines): Pick<Facts, "variant" | "forwarded"> {
  const variant = textOf(
    own,
    (name) => !isForwarded(name) && !FROM_BROWSER.test(name) && !mayHoldLogin(name),
  );
  const hash = createHash("sha256").update(variant).digest().toString("hex", 0, HASH_BYTES);
  return { variant: variant ? hash : undefined, forwarded: textOf(own, isForwarded) || undefined };
}

/** Whether the next run may well get another answer. A Cloudflare challenge ends once the crawler is let through. */
function isTemporary({ status, headers }: Fetched): boolean {
  return status >= 500 || status === 429 || status === 408 || headers.has("cf-mitigated");
}

/** A Worker may be routed to pages alone, so only a page shows that there is none. */
export function isPage({ status, headers }: Fetched): boolean {
  return status === 200 && isShownHtml(headers);
}

function workerIn(fetched: Fetched, askedForOriginal: boolean): Facts["worker"] {
  if (showsWorker(fetched.headers)) return "present";
  return askedForOriginal && isPage(fetched) ? "absent" : undefined;
}

function bodyOf(fetched: Fetched, options: GetOptions): Facts["body"] {
  if (!readsBody(fetched, options)) return "unread";
  if (fetched.cut) return "over-limit";
  return fetched.cutShort ? "cut-short" : undefined;
}

export function answerFacts(fetched: Fetched, options: GetOptions, askedForOriginal: boolean): Facts {
  return {
    worker: workerIn(fetched, askedForOriginal),
    body: bodyOf(fetched, options),
    failed: isTemporary(fetched) || undefined,
  };
}

/** Without cookies, tokens, and any `X-` header that echoes a value which the user gave. */
export function withoutSecrets(fetched: Fetched, given: Lines): Fetched {
  const isSecret = ([name, value]: [string, string]): boolean =>
    (mayHoldLogin(name) && !NO_SECRET.test(name)) ||
    (name.startsWith("x-") && Object.values(given).includes(value));
  return { ...fetched, headers: new Headers([...fetched.headers].filter((line) => !isSecret(line))) };
}
