/** The kinds of fault that an audit finds. docs/audit.md lists them. */

export type Severity = "error" | "warning";

/** In the order in which they are reported: the costliest first. */
export const CODES = {
  "different-content": { severity: "error", summary: "The canonical names a page that says something else" },
  conflicting: { severity: "error", summary: "The page names different canonicals" },
  "target-error": { severity: "error", summary: "The canonical's URL answers with an error" },
  "target-noindex": { severity: "error", summary: "The canonical's page is noindex" },
  "outside-head": { severity: "error", summary: "A canonical link is in the body, where it is ignored" },
  "invalid-attribute": { severity: "error", summary: "An attribute makes search engines ignore the link" },
  "duplicate-content": { severity: "warning", summary: "Pages that say the same have different canonicals" },
  "target-redirects": { severity: "warning", summary: "The canonical's URL redirects" },
  chain: { severity: "warning", summary: "The canonical's page names yet another canonical" },
  missing: { severity: "warning", summary: "The page has no canonical" },
  multiple: { severity: "warning", summary: "The head repeats its canonical link" },
  relative: { severity: "warning", summary: "The canonical is not an absolute URL" },
  fragment: { severity: "warning", summary: "The canonical has a fragment" },
  "og-url-mismatch": { severity: "warning", summary: "og:url is not the canonical" },
  "hreflang-mismatch": { severity: "warning", summary: "hreflang names a URL that is not canonical" },
  "sitemap-mismatch": { severity: "warning", summary: "The sitemap lists a URL that is not canonical" },
} as const satisfies Record<string, { severity: Severity; summary: string }>;

export type Code = keyof typeof CODES;

export interface Finding {
  code: Code;
  severity: Severity;
  /** The page's absolute URL, as it was fetched. */
  url: string;
  /** What is wrong, then the fix. */
  message: string;
}

export function finding(code: Code, { url }: { url: string }, message: string): Finding {
  return { code, severity: CODES[code].severity, url, message };
}

/** The codes that occur, in order, each with its findings. */
export function byCode(findings: readonly Finding[]): [Code, Finding[]][] {
  return (Object.keys(CODES) as Code[])
    .map((code): [Code, Finding[]] => [code, findings.filter((one) => one.code === code)])
    .filter(([, list]) => list.length > 0);
}
