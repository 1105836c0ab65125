/** An audit's result, from which each form of the report is made. */
import { entryOf } from "../../resolve/maps.ts";
import { whyBlind } from "../analyse/blindness.ts";
import { type Change, changeOf } from "../analyse/changes.ts";
import { type Coverage, coverageOf, type Unchecked, uncheckedCanonicals } from "../analyse/coverage.ts";
import { type DuplicateSet, duplicateSetsOf } from "../analyse/duplicates.ts";
import { deadEndOf, type Outcome, outcomeOf } from "../analyse/outcome.ts";
import { behindOneNoindexPage } from "../analyse/same-answer.ts";
import { siteHint } from "../analyse/site-hint.ts";
import { type Finding, findingsIn, noticesIn } from "../checks/finding.ts";
import { duplicateAdvice } from "../checks/findings/duplicate-content.ts";
import type { Notice } from "../checks/notices/notice.ts";
import type { Stopped } from "../fetch/stop.ts";
import { count } from "../io/output.ts";
import type { Page } from "../page/page.ts";
import { byUrl, type Snapshot } from "../snapshot/snapshot.ts";
import { keyOf } from "../url/key.ts";
import { type EarlierFinding, fixedSince, markNew } from "./baseline.ts";
import { countListed, type ListedCounts } from "./listed.ts";

export interface CopySet extends DuplicateSet {
  advice: string;
}

export interface Report {
  url: string;
  /** The origin of the public site. */
  site: string;
  /** How many URLs were fetched. */
  pages: number;
  /** Why the crawl ended early, or `null`. */
  stopped: Stopped | null;
  rendered: boolean;
  coverage: Coverage;
  /** The URLs of the pages that were checked, whole or in part. */
  judged: string[];
  /** Sentences for the user about the run. */
  notes: string[];
  findings: Finding[];
  notices: Notice[];
  /** By code: how many findings or notices `--ignore` left out. */
  ignored: Record<string, number>;
  /** Only under `--baseline`: its findings that are gone. */
  fixed?: EarlierFinding[];
  /** Only under `--urls`. */
  listed?: ListedCounts;
  archive?: Snapshot["archive"];
  duplicates: CopySet[];
  /** Only under `--preview`. It holds the unchanged pages too. */
  changes?: Change[];
  unchecked: Unchecked[];
  /** URLs that were not fetched, failed, or were not seen whole. */
  skipped: { url: string; why: string }[];
  /** URLs that were seen, and need no canonical. */
  exempt: { url: string; why: string }[];
  /** The URLs that name each canonical, the largest group first. */
  canonicals: { canonical: string; urls: string[] }[];
}

export interface ReportOptions {
  /** Codes. */
  ignore?: readonly string[] | undefined;
  baseline?: readonly EarlierFinding[] | undefined;
  /** How many URLs of `--urls` the crawl had no room for. */
  leftOut?: number;
}

const EXEMPT: Partial<Record<Outcome, string>> = {
  noindex: "it is noindex",
  redirects: "it redirects",
  files: "it is not HTML",
};

function whyUnseen(page: Page): string | undefined {
  const { status, error, unread, redirect, partlyRendered } = page;
  if (page.challenge) return "Cloudflare answers with a bot challenge";
  if (error ?? unread) return error ?? unread;
  if (redirect) return undefined;
  if (status !== 200) return `it answers ${status}`;
  if (outcomeOf(page) !== "partlyJudged") return undefined;
  return partlyRendered ? `it was not fully rendered: ${partlyRendered}` : "scripts fill it (see --render)";
}

function urlsNotChecked(snapshot: Snapshot): Pick<Report, "skipped" | "exempt"> {
  const skipped = [...snapshot.skipped.values()].map(({ url, why }) => ({ url, why }));
  const exempt: Report["exempt"] = [];
  for (const page of snapshot.pages.values()) {
    const gap = deadEndOf(snapshot, page) ?? whyUnseen(page);
    const exemption = EXEMPT[outcomeOf(page)];
    if (gap) skipped.push({ url: page.url, why: gap });
    else if (exemption) exempt.push({ url: page.url, why: exemption });
  }
  return { skipped: skipped.sort(byUrl), exempt };
}

function byCanonical(pages: readonly Page[]): Report["canonicals"] {
  const groups = new Map<string, Report["canonicals"][number]>();
  for (const { canonical, url } of pages) {
    if (canonical)
      entryOf(groups, keyOf(canonical), () => ({ canonical, urls: [] as string[] })).urls.push(url);
  }
  return [...groups.values()].sort((a, b) => b.urls.length - a.urls.length);
}

function notesOn(snapshot: Snapshot): string[] {
  const notes = [...snapshot.notes];
  const hint = siteHint(snapshot);
  if (hint)
    notes.push(
      `Most canonicals are on another host, and were not checked. If this is a copy of that site, add: --site ${hint}`,
    );
  const alike = [...behindOneNoindexPage(snapshot)];
  if (alike.length > 0 && !whyBlind(snapshot))
    notes.push(
      `${count(alike.length, "URL")}, such as ${alike[0]?.url}, give one and the same noindex page. If that is a firewall's check page, their real pages were not seen: lower --concurrency, or allow your IP address in the firewall. If it is the site's own, leave them out with --skip.`,
    );
  const { untriedTemplates } = snapshot.probes;
  if (untriedTemplates > 0 && !snapshot.stopped)
    notes.push(
      `--max-pages left no room to try ${count(untriedTemplates, "URL pattern")} with a tracking parameter.`,
    );
  return notes;
}

export function buildReport(
  snapshot: Snapshot,
  { ignore = [], baseline, leftOut = 0 }: ReportOptions = {},
): Report {
  const { scope } = snapshot;
  const pages = [...snapshot.pages.values()];
  const all = { findings: findingsIn(snapshot), notices: noticesIn(snapshot) };
  const isWanted = ({ code }: { code: string }): boolean => !ignore.includes(code);
  const findings = all.findings.filter(isWanted);
  const occurrences = (code: string): number =>
    [...all.findings, ...all.notices].filter((one) => one.code === code).length;
  return {
    url: scope.start,
    site: scope.site.origin,
    pages: pages.length,
    stopped: snapshot.stopped,
    rendered: snapshot.rendered,
    coverage: coverageOf(snapshot),
    judged: pages.flatMap((page) => (["judged", "partlyJudged"].includes(outcomeOf(page)) ? page.url : [])),
    notes: notesOn(snapshot),
    findings: baseline ? markNew(findings, baseline) : findings,
    notices: all.notices.filter(isWanted),
    ignored: Object.fromEntries(ignore.map((code) => [code, occurrences(code)])),
    ...(baseline && { fixed: fixedSince(baseline, all.findings, snapshot) }),
    ...(snapshot.listed.size + leftOut > 0 && { listed: countListed(snapshot, findings, leftOut) }),
    archive: snapshot.archive,
    duplicates: duplicateSetsOf(snapshot).map((set) => ({ ...set, advice: duplicateAdvice(snapshot, set) })),
    ...(snapshot.worker === "preview" && { changes: pages.flatMap((page) => changeOf(page) ?? []) }),
    unchecked: uncheckedCanonicals(snapshot),
    ...urlsNotChecked(snapshot),
    canonicals: byCanonical(pages),
  };
}
