/** One fault on one URL. Its message has parts, so that a report can say once what many findings share. */
import { CODES, type Code, type Severity } from "./registry.ts";

export interface Fix {
  /** Sentences that hold for every page with this cause. Backticks mark code. */
  advice: string;
  /** The lines of settings that the advice leads up to. */
  setting?: string;
  /** The advice leads up to a route, which only `withRoutes` can choose, from all the pages. */
  needsRoute?: true;
}

export interface Fault {
  /** What is wrong on this page, as a sentence. */
  fact: string;
  /** The same in a few words, for a row beside the page's path. */
  detail?: string;
}

export interface Finding extends Fix, Required<Fault> {
  code: Code;
  severity: Severity;
  /** The page's absolute URL, as it was fetched. */
  url: string;
  /** What is wrong, then the fix. */
  message: string;
}

export function finding(
  code: Code,
  { url }: { url: string },
  { fact, detail = "" }: Fault,
  fix: Fix,
): Finding {
  const message = `${fact} ${fix.advice}${fix.setting ? ` ${fix.setting}` : ""}`;
  return { code, severity: CODES[code].severity, url, message, fact, detail, ...fix };
}

/** A page's own text, as it stands in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 300 ? `${text.slice(0, 300)}…` : text);
}
