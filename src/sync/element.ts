/** The `<script>` of `sync_rendered`, or why a page cannot have it. */
import { SCRIPT, SCRIPT_HASH } from "./minified.ts";
import type { ScriptOptions } from "./options.ts";
import {
  allowsInline,
  headerPolicies,
  isSandboxed,
  metaPolicies,
  type Policy,
  scriptNonces,
} from "./policy.ts";

export interface SyncedPage {
  /** `Content-Security-Policy`, with repeats joined by commas. */
  headerPolicies: string | null;
  /** `Content-Security-Policy-Report-Only`, likewise. */
  reportOnlyPolicies: string | null;
  /** The decoded content of each `<meta http-equiv="content-security-policy">`. */
  metaPolicies: readonly string[];
  isAmp: boolean;
  isXhtml: boolean;
  options: ScriptOptions;
}

export type SyncOmission = "amp" | "csp" | "csp-report-only";

/** Each nonce is tried against each policy, and a head can hold any number of both. */
const MAX_NONCES = 16;

/** The attribute, if any, with which every policy lets the script run; `undefined` if there is none. */
function nonceAttribute(policies: readonly Policy[]): string | undefined {
  const allowed = (nonce?: string): boolean =>
    policies.every((policy) => allowsInline(policy, SCRIPT_HASH, nonce));
  const nonce = [...new Set(policies.flatMap(scriptNonces))].slice(0, MAX_NONCES).find(allowed);
  if (nonce !== undefined) return ` nonce="${nonce}"`;
  return allowed() ? "" : undefined;
}

/** JSON for an attribute in single quotes. It is all ASCII, so it reads the same in every encoding. */
function attributeJson(options: ScriptOptions): string {
  return JSON.stringify(options).replace(
    /[&'<>]|[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The markup must stand in the head, behind our link and the origin's tags. */
export function syncScript(page: SyncedPage): { markup: string } | { omitted: SyncOmission } {
  if (page.isAmp) return { omitted: "amp" };
  const sent = headerPolicies(page.headerPolicies);
  if (sent.some(isSandboxed)) return { omitted: "csp" };
  const enforced = [...sent, ...page.metaPolicies.flatMap(metaPolicies)];
  const nonce = nonceAttribute([...enforced, ...headerPolicies(page.reportOnlyPolicies)]);
  if (nonce === undefined)
    return { omitted: nonceAttribute(enforced) === undefined ? "csp" : "csp-report-only" };
  // An XML parser drops the marks, so the script's text and its hash stay the same.
  const text = page.isXhtml ? `<![CDATA[${SCRIPT}]]>` : SCRIPT;
  // Without `data-cfasync`, Cloudflare's Rocket Loader would delay the script until the page has loaded.
  const attributes = `${nonce} data-cfasync="false" data-options='${attributeJson(page.options)}'`;
  return { markup: `<script${attributes}>${text}</script>` };
}
