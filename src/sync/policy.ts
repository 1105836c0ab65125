/**
 * What a Content-Security-Policy asks of an inline script (CSP Level 3, sections 2.2 and 6.7.3).
 * Where browsers could read a policy in two ways, the stricter reading counts.
 */

/** The values of each directive, by its name in lower case. */
export type Policy = ReadonlyMap<string, readonly string[]>;

/** The first of these that a policy has decides alone. */
const SCRIPT_DIRECTIVES = ["script-src-elem", "script-src", "default-src"];
/** It matches no quote or bracket, so a nonce is safe to write into an attribute. */
const NONCE = /^'nonce-([\w+/-]+={0,2})'$/i;
const CANCELS_UNSAFE_INLINE = /^'(?:nonce-|sha\d|strict-dynamic')/i;
const NOT_PLAIN_TEXT = /[^\t\n\f\r -~]/;

function parsePolicy(text: string): Policy {
  const policy = new Map<string, string[]>();
  for (const directive of text.split(";")) {
    const [name = "", ...values] = directive.trim().split(/\s+/);
    const key = name.toLowerCase();
    if (!policy.has(key)) policy.set(key, NOT_PLAIN_TEXT.test(directive) ? [] : values);
  }
  return policy;
}

/** Commas separate the policies in a header, and join repeated headers. */
export function headerPolicies(value: string | null): Policy[] {
  return value?.split(",").map(parsePolicy) ?? [];
}

/** The standard reads a `<meta>` as one policy, and Chromium splits it at commas. */
export function metaPolicies(content: string): Policy[] {
  return [parsePolicy(content), ...headerPolicies(content)];
}

function lists(values: readonly string[], keyword: string): boolean {
  return values.some((value) => value.toLowerCase() === keyword);
}

function scriptSources(policy: Policy): readonly string[] | undefined {
  return SCRIPT_DIRECTIVES.map((name) => policy.get(name)).find((sources) => sources !== undefined);
}

/** The nonces that let a script run. Those for styles do not. */
export function scriptNonces(policy: Policy): string[] {
  return scriptSources(policy)?.flatMap((source) => NONCE.exec(source)?.[1] ?? []) ?? [];
}

/** `hash` is the script's own, as a policy would list it. */
export function allowsInline(policy: Policy, hash: string, nonce?: string): boolean {
  const sources = scriptSources(policy);
  if (!sources) return true;
  if (nonce !== undefined && scriptNonces(policy).includes(nonce)) return true;
  if (sources.includes(hash)) return true;
  return lists(sources, "'unsafe-inline'") && !sources.some((source) => CANCELS_UNSAFE_INLINE.test(source));
}

/** Browsers obey `sandbox` only in the enforcing header. */
export function isSandboxed(policy: Policy): boolean {
  const allowed = policy.get("sandbox");
  return allowed !== undefined && !lists(allowed, "allow-scripts");
}
