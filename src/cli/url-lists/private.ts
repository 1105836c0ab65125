/**
 * Recognises a URL that belongs to one person, such as a link to reset a password. Fetching it may
 * use it up, and a report would pass it on. In doubt a URL is private: leaving a page out costs little.
 */
import { decode } from "../../resolve/escapes.ts";
import { isSessionId, isTracker } from "../../resolve/tracking.ts";
import { count } from "../io/output.ts";
import type { KnownTo, Listed } from "./listed.ts";

/** These match a parameter's name as words, so `X-Amz-Signature` is "x amz signature", and `tokenId` is "token id". */
const SECRET_NAME =
  /(?:token|secret|signature|passw(?:or)?d|passcode|credential|nonce|(?:api|access|auth) ?key)s?\b|\b(?:sig|jwt|otp|pwd|hmac)\b/;
/** `code` is a login code on one site, and a product's on another. */
const MAYBE_SECRET_NAME =
  /(?:key|code|hash)\b|\b(?:auth|pass|pin|ticket|invite|invitation|confirm|verify|reset)$/;
const HARMLESS_NAME =
  /^(?:country|lang|language|locale|currency|region|zip|post|postal|sort|product|item|category|colou?r|bar) ?(?:key|code)$/;
const SESSION_NAME = /^sid$|sess/;
/** A path segment of a few words, such as `reset-password`, that a secret tends to follow. */
const BEFORE_SECRET =
  /^(?:[a-z]+[-_])?(?:reset|recover|confirm|verif|activat|invit|magic|token|secret|password|unsubscribe|log-?in|sign-?in|auth\b)[a-z]*(?:[-_][a-z]+)?$/i;

const PARAMETER = /[?&;#]([^?&;#=]*)=([^?&;#]*)/g;
const JSON_WEB_TOKEN = /\beyJ[\w-]+\.[\w-]+\./;
/** Not `/@name` or `logo@2x.png`. */
const EMAIL_ADDRESS = /\w@[a-z][\w-]*\.[a-z]{2}/i;
/** Such as `482913` or `a1b2c3`. */
const SHORT_CODE = /^(?=.*\d.*\d)[a-z\d]{6,}$/i;
/** A shorter string is too easy to guess to protect a page by itself. */
const MIN_RANDOM_LENGTH = 16;
/** Random text changes between digits, small letters and capitals at almost every second character. Words seldom do. */
const MIN_CHANGES_PER_CHARACTER = 0.25;

function looksRandom(text: string): boolean {
  if (text.length < MIN_RANDOM_LENGTH) return false;
  if (/[\da-f]{16}|[\da-f]{8}(?:-[\da-f]{4}){3}/i.test(text)) return true;
  const changes = text.match(/\d(?=[a-zA-Z])|[a-zA-Z](?=\d)|[a-z](?=[A-Z])/g)?.length ?? 0;
  return changes >= text.length * MIN_CHANGES_PER_CHARACTER;
}

function isSecretParameter(name: string, value: string, knownTo: KnownTo): boolean {
  if (value === "") return false;
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z]+/g, " ")
    .trim();
  if (SECRET_NAME.test(words)) return true;
  const mayBeSecret = MAYBE_SECRET_NAME.test(words) && !HARMLESS_NAME.test(words);
  if (knownTo === "list") return mayBeSecret && looksRandom(value);
  return mayBeSecret || isSessionId(name.toLowerCase()) || (SESSION_NAME.test(words) && looksRandom(value));
}

function hasSecretSegment(text: string, knownTo: KnownTo): boolean {
  // A click id is random too, but gives access to nothing.
  const untracked = text.replace(PARAMETER, (pair, name: string) =>
    isTracker(name.toLowerCase()) ? "" : pair,
  );
  const pieces = untracked.split(/[/?&;#=]/);
  if (knownTo === "visitor" && pieces.some(looksRandom)) return true;
  const at = pieces.findIndex((piece) => BEFORE_SECRET.test(piece));
  return at >= 0 && pieces.slice(at + 1).some((piece) => SHORT_CODE.test(piece) || looksRandom(piece));
}

export function isPrivate({ text: written, knownTo }: Omit<Listed, "line">): boolean {
  // Decoded twice, to see into a URL that a parameter holds, as in `/login?next=%2Fconfirm%3Ftoken%3D…`.
  const text = decode(decode(written.replace(/^https?:\/\/[^/?#]*/i, "")));
  if (JSON_WEB_TOKEN.test(text) || (knownTo !== "list" && EMAIL_ADDRESS.test(text))) return true;
  for (const [, name = "", value = ""] of text.matchAll(PARAMETER)) {
    if (isSecretParameter(name, value, knownTo)) return true;
  }
  return hasSecretSegment(text, knownTo);
}

export function describePrivate(lines: number): string {
  return `Left out ${count(lines, "line")} whose URL looks private, because it has a token, key, code, signature or the like. Such URLs are not fetched or shown.`;
}
