/** Audit results written out by hand, so that a format can be tested without a crawl. */
import { CODES } from "../../src/cli/checks/registry.ts";

export const STAGING = "https://staging.example.net";
export const PUBLIC = "https://www.example.com";

export const numbered = (prefix, length) => Array.from({ length }, (_, n) => `${prefix}${n}`);

export function found(code, path, more = {}) {
  const [fact, advice] = [`It is ${code}.`, "Correct the template."];
  const { severity } = CODES[code];
  const message = `${fact} ${advice}`;
  return {
    code,
    severity,
    url: STAGING + path,
    fact,
    detail: "",
    advice,
    message,
    linkedFrom: [],
    standsFor: [],
    ...more,
  };
}

export function duplicateSet(original, ...copies) {
  return {
    original: { url: STAGING + original, title: "A title" },
    why: "the sitemap lists it",
    copies: copies.map((path) => ({ url: STAGING + path })),
    advice: "Make each duplicate name its original.",
  };
}

export const NOTICE = {
  code: "link-to-duplicate",
  summary: "The site links to a duplicate",
  message: "Link to the final URL.",
  pattern: "/old/*",
  urls: [`${STAGING}/old/1`, `${STAGING}/old/2`],
  linkedFrom: [`${STAGING}/`],
};

export const change = (kind, path, from, to) => ({ kind, url: STAGING + path, from, to });
export const reasons = (why, paths) => paths.map((path) => ({ url: STAGING + path, why }));

/** A crawl of staging. The pages at `paths` were checked, and each names its own public URL. */
export function reportOf(paths, { coverage, ...more } = {}) {
  const counts = {
    partlyJudged: 0,
    noindex: 0,
    redirects: 0,
    files: 0,
    notFound: 0,
    failed: 0,
    skipped: 0,
    cutOff: 0,
  };
  return {
    url: `${STAGING}/`,
    site: PUBLIC,
    pages: paths.length,
    stopped: null,
    rendered: false,
    coverage: { complete: true, blind: [], judged: paths.length, ...counts, ...coverage },
    judged: paths.map((path) => STAGING + path),
    notes: [],
    findings: [],
    ignored: {},
    notices: [],
    duplicates: [],
    unchecked: [],
    skipped: [],
    exempt: [],
    canonicals: paths.map((path) => ({ canonical: PUBLIC + path, urls: [STAGING + path] })),
    ...more,
  };
}
