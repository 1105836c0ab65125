/**
 * URLs that change something when they are fetched, such as `/logout`. An article about logging out has more words
 * in its URL, or is under a folder like `/help`. In doubt a URL counts as unsafe: it is then only listed as skipped.
 */
import { unescape as unescapeLeniently } from "node:querystring";
import { isTracker } from "../../resolve/tracking.ts";

/** A URL's parts, each as a few words in lower case, joined by spaces. The patterns below are tried on these. */
interface Words {
  segments: string[];
  names: string[];
  /** The values of the parameters that hold a verb. */
  verbs: string[];
  /** The values of all parameters, but for what was searched for. */
  values: string[];
  /** The segments that may be commands. */
  commands: string[];
}

/** A segment or value of more words than this is a title, and so is one with a word of prose. */
const MAX_WORDS = 3;
const PROSE = /\b(?:how|why|what|when|the|an?|vs|cannot|cant|guide|tips|button|explained)\b/;
const READING =
  /^(?:blogs?|news|articles?|docs?|documentation|manual|reference|guides?|tutorials?|learn|help|support|faqs?|kb|wiki|tags?|category|topics?)$/;
const VERB = /^(?:\w+ )?(?:action|act|do|op|task|mode|cmd|command|method|route)$/;
const SEARCH = /^(?:q|s|search|query)$/;
const ID = /^(?:\d+|(?=.*\d)[\da-f ]{8,})$/;
/** Under these folders, "delete" is a command even below `/help`, as in `/help/account/delete`. */
const OF_VISITOR = /^(?:my )?(?:account|admin|user|profile|settings|cart|basket|wishlist)s?$/;

const LOGS_OUT = /\b(?:my|user|do|account)?(?:log ?(?:out|off)|sign ?out|signoff)\b|^(?:user )?sign off$/;
const LOGS_OUT_ABROAD =
  /^(?:abmelden|ausloggen|(?:se )?d[eé]conne(?:xion|cter)|uitloggen|cerrar sesi[oó]n|wyloguj)$/;
const ENDS_SESSION = /^(?:(?:end|destroy|kill) sessions?|sessions? (?:end|destroy|kill|delete))$/;
const FILLS_CART =
  /\b(?:add|remove|empty|clear) ?(?:to|2|from)? ?(?:cart|basket|wish ?list|compare)\b|\b(?:add ?to|remove ?from) ?bag\b|^(?:cart|basket) ?(?:add|remove)$/;
const CART = /^(?:cart|basket|wishlist|compare)$/;
const CHANGES = /^(?:add|change|update|clear|empty)$/;
const UNSUBSCRIBES = /^(?:\w+ )?unsubscribe(?: (?:all|me|user|newsletter))?$/;
const DELETES = /^(?:delete|remove|destroy)$/;
const DELETES_THING = /^(?:delete|remove) ?(?:my )?(?:account|user|profile|item|post|comment|all|id)$/;
/** These are commands only where something says what to delete. */
const MAY_DELETE = /^(?:delete|del|remove|destroy|trash)(?: \w+)?$/;
const DELETING_VERB = /\b(?:delete|del|remove|destroy|trash)\b/;
const NONCE = /\b(?:wp)?nonce$|^[cx]srf|^(?:sectok|sesskey|form key|authenticity token)$/;

function wordsOf(text: string): string {
  const words = text.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return words.replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

function wordsIn({ pathname, searchParams }: URL): Words {
  const segments = pathname
    .split("/")
    .filter(Boolean)
    .map((segment) => wordsOf(unescapeLeniently(segment).replace(/;.*|\.\w{2,5}$/g, "")));
  const pairs = [...searchParams]
    .filter(([name]) => !isTracker(name.toLowerCase()))
    .map(([name, value]) => ({ name: wordsOf(name), value: wordsOf(value) }));
  const isReading =
    segments.some((segment) => READING.test(segment)) &&
    !segments.some((segment) => OF_VISITOR.test(segment));
  return {
    segments,
    names: pairs.map(({ name }) => name),
    verbs: pairs.flatMap(({ name, value }) => (VERB.test(name) ? value : [])),
    // Drupal has its paths in `q`.
    values: pairs.flatMap(({ name, value }) =>
      SEARCH.test(name) && !value.startsWith("user ") ? [] : value,
    ),
    commands: isReading && pairs.length === 0 ? [] : segments,
  };
}

function says(pattern: RegExp, ...among: string[][]): boolean {
  return among
    .flat()
    .some((words) => pattern.test(words) && words.split(" ").length <= MAX_WORDS && !PROSE.test(words));
}

/** A help desk or a wiki has its own way to log out, so this holds under `/help` and `/wiki` too. */
function endsLogin({ segments, names, values }: Words): boolean {
  const parts = [...segments, ...names, ...values];
  const ending = segments.slice(-2).join(" ");
  return says(LOGS_OUT, parts) || says(LOGS_OUT_ABROAD, parts) || says(ENDS_SESSION, parts, [ending]);
}

function changesCart({ commands, names, verbs }: Words): boolean {
  return (
    says(FILLS_CART, commands, names, verbs) ||
    says(/^buy ?now$/, names, verbs, names.length > 0 ? commands : []) ||
    (says(CART, commands) && says(CHANGES, commands, names, verbs))
  );
}

/** Without a query, "opt out" is the page that explains how to. */
function unsubscribes({ commands, names, verbs }: Words): boolean {
  return (
    says(UNSUBSCRIBES, commands, names, verbs) ||
    says(/^(?:\w+ )?(?:opt ?out|unsub)$/, names, verbs, names.length > 0 ? commands : [])
  );
}

function deletesByPath({ segments, names, commands }: Words): boolean {
  const at = segments.findLastIndex((segment) => says(MAY_DELETE, [segment]));
  if (at < 0) return false;
  const [before = "", verb = "", after = ""] = [segments[at - 1], segments[at], segments[at + 1]];
  const hasObject =
    ID.test(after) ||
    names.some((name) => /id$/.test(name)) ||
    segments.some((segment) => OF_VISITOR.test(segment));
  if (hasObject || (ID.test(before) && (DELETES.test(verb) || verb === "trash"))) return true;
  // A manual has pages such as /sql/delete.
  const isManual = at === 1 && after === "" && names.length === 0;
  return DELETES.test(verb) && commands.length > 0 && !isManual;
}

function deletes(words: Words): boolean {
  const { commands, names, verbs } = words;
  return (
    says(DELETING_VERB, verbs) ||
    says(/^(?:delete|del|remove|destroy|trash)$/, names) ||
    says(DELETES_THING, commands, names) ||
    deletesByPath(words)
  );
}

/** WordPress saves a draft when its editor opens, and both it and DokuWiki lock the page against others. */
function opensEditor({ pathname, searchParams }: URL): boolean {
  return /\/wp-admin\/(?!admin-ajax)/.test(pathname) || searchParams.get("do") === "edit";
}

/** What fetching the URL would do, as in "it looks as if it …". */
export function sideEffectOf(url: URL): string | undefined {
  const words = wordsIn(url);
  const { names, verbs } = words;
  if (endsLogin(words)) return "logs out";
  if (changesCart(words)) return "changes a cart";
  if (unsubscribes(words)) return "unsubscribes";
  if (deletes(words)) return "deletes something";
  if (says(NONCE, names) || (verbs.length > 0 && names.includes("token")))
    return "changes something, as it has a nonce";
  return opensEditor(url) ? "opens an editor, which may lock a page or save a draft" : undefined;
}

/** Whether a link, as it is written, is a way to log out. */
export function logsOut(href: string): boolean {
  // Few links pass this, and it spares parsing the others.
  if (!/out|off|sess?i|abmelden|conne|loggen|wyloguj/i.test(href)) return false;
  const base = "http://localhost/";
  return URL.canParse(href, base) && endsLogin(wordsIn(new URL(href, base)));
}
