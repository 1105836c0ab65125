/** `--baseline`: which findings are new since an earlier audit, and which are fixed. */
import * as v from "valibot";
import { whyBlind } from "../analyse/blindness.ts";
import { outcomeIn } from "../analyse/outcome.ts";
import type { Check } from "../checks/check.ts";
import type { Finding } from "../checks/finding.ts";
import { CHECKS } from "../checks/registry.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import { pageAt } from "../snapshot/lookup.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { keyOf, pathAndQuery } from "../url/key.ts";

const EARLIER_FINDING = v.object({
  code: v.string(),
  severity: v.string(),
  url: v.pipe(v.string(), v.url()),
  message: v.string(),
});

export type EarlierFinding = v.InferOutput<typeof EARLIER_FINDING>;

/** `pages` tells an audit's result from that of `inspect`. */
const EARLIER_RESULT = v.object({ pages: v.number(), findings: v.array(EARLIER_FINDING) });

export async function readBaseline(file: string): Promise<EarlierFinding[]> {
  const refuse = (why: string): CannotRun =>
    new CannotRun(
      `--baseline ${file} is not the result of an audit: ${why}. Make one with: edge-canonical audit URL --json > FILE. That must be another file than the baseline, because the shell empties it first.`,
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
function identitiesOf({ code, url, standsFor }: Finding): string[] {
  return [url, ...standsFor].map((one) => identityOf(code, one));
}

export function markNew(findings: readonly Finding[], baseline: readonly EarlierFinding[]): Finding[] {
  const known = new Set(baseline.map(({ code, url }) => identityOf(code, url)));
  return findings.map((finding) => ({
    ...finding,
    new: !identitiesOf(finding).some((one) => known.has(one)),
  }));
}

function wasSeen(snapshot: Snapshot, url: string): boolean {
  const page = pageAt(snapshot, url);
  if (!page) return snapshot.sitemaps.files.has(snapshot.scope.key(url));
  if (outcomeIn(snapshot, page) === "failed" || page.unread || page.partlyRendered) return false;
  const { canonical } = page;
  return !canonical || !snapshot.scope.local(canonical) || pageAt(snapshot, canonical) !== undefined;
}

const HAS: Record<NonNullable<Check["needs"]>, (snapshot: Snapshot) => boolean> = {
  rendering: ({ rendered }) => rendered,
  "rendered-preview": ({ rendered, worker }) => rendered && worker === "preview",
  sitemaps: ({ sitemaps }) => sitemaps.files.size > 0,
  "whole-crawl": ({ stopped, listedOnly, probes }) =>
    !stopped && !listedOnly && probes.untriedTemplates === 0,
};

/** The baseline's findings that this run looked for, and did not find. */
export function fixedSince(
  baseline: readonly EarlierFinding[],
  findings: readonly Finding[],
  snapshot: Snapshot,
): EarlierFinding[] {
  if (whyBlind(snapshot)) return [];
  const present = new Set(findings.flatMap(identitiesOf));
  const couldRun = ({ needs }: Check): boolean => !needs || HAS[needs](snapshot);
  const codes = new Set<string>(CHECKS.filter(couldRun).map(({ code }) => code));
  return baseline.filter(
    ({ code, url }) =>
      codes.has(code) &&
      !present.has(identityOf(code, url)) &&
      wasSeen(snapshot, snapshot.scope.given.origin + pathAndQuery(url)),
  );
}
