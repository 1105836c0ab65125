/** URLs that plainly do something when they are fetched. An article about doing it has more words. */
import { unescape as unescapeLeniently } from "node:querystring";

/** A segment or value of more words than this is a title. */
const MAX_WORDS = 3;

/** Each is tried on a few words in lower case, joined by spaces. */
const LOGS_OUT =
  /\b(?:my|user|do|account)?(?:log|sign) ?(?:out|off)\b|^(?:abmelden|ausloggen|d[eé]connexion|uitloggen)$/;
const FILLS_CART =
  /\b(?:add|remove) ?(?:to|2|from)? ?(?:cart|basket|bag|wish ?list|compare)\b|^(?:cart|basket) ?(?:add|remove)$|^buy ?now$/;
const UNSUBSCRIBES = /^(?:\w+ )?unsubscribe(?: (?:all|me|user|newsletter))?$/;
const DELETES = /^(?:delete|remove|destroy|trash)$/;
const DELETES_THING = /^(?:delete|remove) ?(?:my )?(?:account|user|profile|item|post|comment|all|id)$/;
const NONCE = /\b(?:wp)?nonce$|^[cx]srf|^(?:sectok|sesskey|form key|authenticity token)$/;
/** The parameters whose value is a verb. */
const VERB = /^(?:\w+ )?(?:action|act|do|op|task|mode|cmd|command|method|route)$/;
/** Paths in which a verb is meant, and not explained. */
const OF_VISITOR = /^(?:my )?(?:account|admin|user|profile|settings|cart|basket|wishlist)s?$/;
const CART = /^(?:cart|basket|wishlist|compare)$/;
const CHANGES = /^(?:add|change|update|clear|empty)$/;
const ID = /^(?:\d+|(?=.*\d)[\da-f ]{8,})$/;

function wordsOf(text: string): string {
  const words = text.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return words.replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

function isShort(words: string): boolean {
  return words.split(" ").length <= MAX_WORDS;
}

function deletesByPath(segments: readonly string[], hasQuery: boolean): boolean {
  const at = segments.findIndex((segment) => DELETES.test(segment));
  if (at < 0) return false;
  // A manual has pages such as /sql/delete.
  const hasObject = hasQuery || at === 0 || at < segments.length - 1 || ID.test(segments[at - 1] ?? "");
  return hasObject || segments.some((segment) => OF_VISITOR.test(segment));
}

/** What fetching the URL would do, as in "it looks as if it …". */
export function actOf(url: URL): string | undefined {
  const segments = url.pathname
    .split("/")
    .filter(Boolean)
    .map((segment) => wordsOf(unescapeLeniently(segment).replace(/;.*|\.\w{2,5}$/g, "")));
  const pairs = [...url.searchParams].map(([name, value]) => [wordsOf(name), wordsOf(value)] as const);
  const names = pairs.map(([name]) => name);
  const verbs = pairs.flatMap(([name, value]) => (VERB.test(name) ? value : []));
  const says = (pattern: RegExp, among = [...segments, ...names, ...verbs]): boolean =>
    among.some((words) => pattern.test(words) && isShort(words));

  if (
    says(LOGS_OUT) ||
    says(
      LOGS_OUT,
      pairs.flatMap(([name, value]) =>
        /^(?:q|s|search|query)$/.test(name) && !value.startsWith("user ") ? [] : value,
      ),
    )
  )
    return "logs out";
  if (says(FILLS_CART) || (says(CART, segments) && says(CHANGES))) return "changes a cart";
  if (says(UNSUBSCRIBES)) return "unsubscribes";
  const deletes =
    says(/\b(?:delete|remove|destroy|trash)\b/, verbs) || says(DELETES, names) || says(DELETES_THING);
  if (deletes || deletesByPath(segments, pairs.length > 0)) return "deletes something";
  return says(NONCE, names) || (verbs.length > 0 && names.includes("token"))
    ? "acts, as it has a nonce"
    : undefined;
}

/** Whether a link, as it is written, is a way to log out. */
export function logsOut(href: string): boolean {
  const base = "http://localhost/";
  return (
    /out|off|abmelden|connexion|loggen/i.test(href) &&
    URL.canParse(href, base) &&
    actOf(new URL(href, base)) === "logs out"
  );
}
