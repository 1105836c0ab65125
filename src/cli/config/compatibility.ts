/** Whether `compatibility_date` and `compatibility_flags` give the Worker the runtime features that it needs. */
import type { Problem } from "../../settings/problem.ts";
import { type Environment, inherited, type Project, type Verdict } from "./environment.ts";

interface Feature {
  /** The date from which it is on by default. */
  since: string;
  onFlag: string;
  offFlag: string;
  /** What goes wrong without it, as seen on workerd. */
  result: string;
  isError: boolean;
}

const STANDARD_URLS: Feature = {
  since: "2022-10-31",
  onFlag: "url_standard",
  offFlag: "url_original",
  result: "the Worker fails on every page, because URL.canParse() is missing",
  isError: true,
};
const GET_SET_COOKIE: Feature = {
  since: "2023-03-01",
  onFlag: "http_headers_getsetcookie",
  offFlag: "no_http_headers_getsetcookie",
  result: "the origin's redirects, and pages that set a cookie, fail with status 500",
  isError: true,
};
const BROTLI: Feature = {
  since: "2024-04-29",
  onFlag: "brotli_content_encoding",
  offFlag: "no_brotli_content_encoding",
  result:
    "a page that is compressed with Brotli cannot be edited. It keeps its own canonical, and gets a second one in a Link header",
  isError: false,
};

export const MINIMUM_DATE = BROTLI.since;

export function flagsOf(project: Project, environment: Environment): unknown[] {
  return [inherited(project, environment, "compatibility_flags").value].flat();
}

/** Cookies are read only to move them from the host in `origin` to the public one, so that feature needs `usesOrigin`. */
export function checkCompatibility(project: Project, environment: Environment, usesOrigin: boolean): Verdict {
  const date = inherited(project, environment, "compatibility_date");
  const flagsPath = inherited(project, environment, "compatibility_flags").path;
  const flags = flagsOf(project, environment);
  const features = [STANDARD_URLS, ...(usesOrigin ? [GET_SET_COOKIE] : []), BROTLI];

  const verdict: Verdict = { problems: [], warnings: [] };
  const report = ({ isError }: Feature, problem: Problem): void => {
    (isError ? verdict.problems : verdict.warnings).push(problem);
  };
  for (const feature of features.filter(({ offFlag }) => flags.includes(offFlag))) {
    const message = `turns off a feature that the Worker needs: ${feature.result}. Remove this flag.`;
    report(feature, { path: flagsPath, value: feature.offFlag, message });
  }
  // Wrangler itself refuses a date that is missing, or written in another form.
  const day = String(date.value);
  if (!/^\d{4}-\d\d-\d\d$/.test(day)) return verdict;
  // One new date fixes them all, so only the worst is named.
  const missing = features.find(({ since, onFlag }) => day < since && !flags.includes(onFlag));
  if (missing) {
    const message = `is too old: ${missing.result}. Use ${MINIMUM_DATE} or later.`;
    report(missing, { path: date.path, value: date.value, message });
  }
  return verdict;
}
