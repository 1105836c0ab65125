/** `--baseline`: which findings are new since an earlier audit, and which are fixed. */
import * as v from "valibot";
import { groupBy } from "../../resolve/maps.ts";
import { whyBlind } from "../analyse/blindness.ts";
import { wasFollowed, wasSeen } from "../analyse/seen.ts";
import type { Check } from "../checks/check.ts";
import type { Finding } from "../checks/finding.ts";
import { CHECKS } from "../checks/registry.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { keyOf, pathAndQuery } from "../url/key.ts";

const WEB_URL = v.pipe(v.string(), v.url(), v.regex(/^https?:/));

const EARLIER_FINDING = v.object({
  code: v.string(),
  severity: v.string(),
  url: WEB_URL,
  message: v.string(),
  otherUrls: v.optional(v.array(WEB_URL)),
});

export type EarlierFinding = v.InferOutput<typeof EARLIER_FINDING>;

/** `pages` tells an audit's result from that of `inspect`. */
const EARLIER_RESULT = v.object({ pages: v.number(), findings: v.array(EARLIER_FINDING) });

export async function readBaseline(file: string): Promise<EarlierFinding[]> {
  const refuse = (why: string): CannotRun =>
    new CannotRun(
      `--baseline ${file} is not the result of an audit: ${why}. Make one with: edge-canonical audit URL --json > FILE. Do not write the result to the baseline in the same command: the shell empties that file first.`,
    );
  const text = await readText(file);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw refuse(text.trim() ? "it is not JSON" : "it is empty");
  }
  const { success, output, issues } = v.safeParse(EARLIER_RESULT, json);
  if (!success) throw refuse(`it has no valid "${v.getDotPath(issues[0]) ?? "findings"}"`);
  return output.findings;
}

/** Without the host and port, so that a baseline from staging holds on the live site. */
function identityOf(code: string, url: string): string {
  return `${code} ${pathAndQuery(keyOf(url))}`;
}

/** A finding that stands for several pages may be given on another of them next time. */
function identitiesOf(code: string, url: string, others: readonly string[] = []): string[] {
  return [url, ...others].map((one) => identityOf(code, one));
}

export function markNew(findings: readonly Finding[], baseline: readonly EarlierFinding[]): Finding[] {
  const known = new Set(baseline.flatMap(({ code, url, otherUrls }) => identitiesOf(code, url, otherUrls)));
  return findings.map((finding) => ({
    ...finding,
    new: !identitiesOf(finding.code, finding.url, finding.standsFor).some((one) => known.has(one)),
  }));
}

/** The identities of the baseline's findings that this run would have found, had they still been there. */
function retestedAmong(baseline: readonly EarlierFinding[], snapshot: Snapshot): Set<string> {
  const earlier = groupBy(baseline, ({ code }) => code);
  const isSeen = (url: string): boolean =>
    wasSeen(snapshot, url) && wasFollowed(snapshot, pageAt(snapshot, url)?.canonical);
  const identities = CHECKS.flatMap(({ code, retested }: Check) => {
    const urls = (earlier.get(code) ?? [])
      .flatMap(({ url, otherUrls = [] }) => [url, ...otherUrls])
      .map((url) => snapshot.scope.given.origin + pathAndQuery(url));
    return (retested?.(snapshot, urls) ?? urls).filter(isSeen).map((url) => identityOf(code, url));
  });
  return new Set(identities);
}

/** The baseline's findings that this run looked for, and did not find. */
export function fixedSince(
  baseline: readonly EarlierFinding[],
  findings: readonly Finding[],
  snapshot: Snapshot,
): EarlierFinding[] {
  if (whyBlind(snapshot)) return [];
  const present = new Set(findings.flatMap(({ code, url, standsFor }) => identitiesOf(code, url, standsFor)));
  const retested = retestedAmong(baseline, snapshot);
  return baseline.filter(({ code, url, otherUrls }) =>
    identitiesOf(code, url, otherUrls).every((one) => retested.has(one) && !present.has(one)),
  );
}
