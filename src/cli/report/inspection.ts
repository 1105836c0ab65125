/** What `inspect` prints: one head, or the sent and the rendered one side by side. */
import { outcomeOf } from "../analyse/outcome.ts";
import type { Inspection } from "../audit/inspection.ts";
import { count, paint, plain } from "../io/output.ts";
import type { EarlyEnd } from "../page/early-end.ts";
import type { Head, Page } from "../page/page.ts";
import { publicFinding, publicNotice } from "./json.ts";

export interface Inspected extends Inspection {
  /** The URL that was given, which may have redirected. */
  start: string;
  headEnded: EarlyEnd | null;
  linkHeader: string | null;
}

const LABEL_WIDTH = 12;
const GAP = "   ";
const MIN_COLUMN_WIDTH = 20;
/** Output to a file or a pipe has no width, and should rarely wrap. */
const PIPE_WIDTH = 400;

/** What was not seen, and so keeps the page from being called "sound". */
function whyUnsure({ page, target, unchecked }: Inspection): string | undefined {
  if (page.partlyRendered) return `the page was not fully rendered: ${page.partlyRendered}`;
  if (page.unread) return page.unread;
  if (page.scriptErrors?.length) return "the page's scripts threw an error, so they may not have finished";
  if (unchecked) return `the page names ${page.canonical}, which was not fetched, because ${unchecked}`;
  if (target && page.isHtml && outcomeOf(target) !== "judged")
    return `the page names ${page.canonical}, whose content could not be compared`;
  return undefined;
}

/** Programs may match its first words: "sound", "not fully checked" or a number of faults. */
function verdictText(inspection: Inspection): string {
  const { page, target, findings } = inspection;
  if (findings.length > 0) return count(findings.length, "fault");
  const unsure = whyUnsure(inspection);
  if (unsure) return `not fully checked: ${unsure}`;
  if (page.noindex) return "sound: the page is noindex, and needs no canonical";
  if (!page.canonical) return "sound: it is not HTML, and needs no canonical";
  if (!target) return "sound: the page is its own canonical";
  return `sound: the page names ${page.canonical}, which answers 200${page.isHtml ? " and does not show other content" : ""}`;
}

function headFields({ canonical, links, robots, noindex, ogUrls, alternates }: Head): object {
  return {
    canonical: canonical ?? null,
    links: links.map(({ place, href }) => ({ place, href })),
    robots,
    noindex,
    ogUrls,
    hreflang: alternates,
  };
}

export function jsonInspection(inspected: Inspected): object {
  const { page, target, headEnded, linkHeader, findings } = inspected;
  return {
    url: page.url,
    ...headFields(page),
    ...(page.sent && { sent: headFields(page.sent) }),
    headEnded,
    linkHeader,
    ...(page.scriptErrors && { scriptErrors: page.scriptErrors }),
    reason: page.reason ?? null,
    target: target
      ? {
          url: target.url,
          status: target.status,
          redirect: target.redirect ?? null,
          canonical: target.canonical ?? null,
          noindex: target.noindex,
        }
      : null,
    findings: findings.map(publicFinding),
    notices: inspected.notices.map(publicNotice),
    verdict: verdictText(inspected),
  };
}

function headRows({ links, robots, ogUrls, alternates }: Head): [string, string[]][] {
  const rows: [string, string[]][] = [
    ["canonical", links.map(({ place, href }) => `${href} (in the ${place})`)],
    ["robots", robots],
    ["og:url", ogUrls],
    ["hreflang", alternates.map(({ language, url }) => `${language} ${url}`)],
  ];
  return rows.map(([label, values]) => [label, values.length > 0 ? values.map(plain) : ["none"]]);
}

function labelled(label: string, lines: readonly string[]): string[] {
  return lines.map((line, at) =>
    `  ${paint("dim", (at ? "" : label).padEnd(LABEL_WIDTH))} ${line}`.trimEnd(),
  );
}

/** On a narrow terminal, a long value wraps inside its own column. */
function sideBySide(sent: Head, rendered: Head): string[] {
  const [left, right] = [headRows(sent), headRows(rendered)];
  const room = Math.max(
    MIN_COLUMN_WIDTH,
    Math.floor(((process.stdout.columns || PIPE_WIDTH) - LABEL_WIDTH - 2 * GAP.length) / 2),
  );
  const width = left
    .flatMap(([, values]) => values)
    .reduce((most, { length }) => Math.min(room, Math.max(most, length)), "as sent".length);
  const wrap = (values: readonly string[]): string[] =>
    values.flatMap((value) => value.match(new RegExp(`.{1,${room}}`, "gu")) ?? "");
  const rows = left.flatMap(([label, values], row) => {
    const others = right[row]?.[1] ?? [];
    const isSame = values.join("\n") === others.join("\n");
    const [a, b] = [wrap(values), wrap(others)];
    const lines = Array.from({ length: Math.max(a.length, b.length) }, (_, at) => {
      const line = `${(a[at] ?? "").padEnd(width)}${isSame || at > 0 ? GAP : " ≠ "}${b[at] ?? ""}`;
      return isSame ? line : paint("yellow", line);
    });
    return labelled(label, lines);
  });
  return [...labelled("", [paint("bold", `${"as sent".padEnd(width)}${GAP}as rendered`)]), ...rows];
}

function describeTarget({ url, status, error, redirect }: Page): string {
  return plain(`${url} ${error ?? (redirect ? `redirects to ${redirect}` : `answers ${status}`)}`);
}

export function terminalInspection(inspected: Inspected): string[] {
  const { page, target, start, headEnded, linkHeader, findings } = inspected;
  const ended =
    headEnded &&
    `early, on line ${headEnded.line}, because of ${headEnded.by}${headEnded.withoutScripting ? " (only without scripting)" : ""}`;
  const colour = whyUnsure(inspected) ? "yellow" : "green";
  return [
    paint("bold", page.url === start ? start : `${page.url} (redirected from ${start})`),
    ...(page.sent
      ? sideBySide(page.sent, page)
      : headRows(page).flatMap(([label, values]) => labelled(label, values))),
    ...labelled("head ends", [plain(ended ?? "where it should")]),
    ...labelled("Link header", [plain(linkHeader ?? "none")]),
    ...(page.reason ? labelled("reason", [plain(page.reason)]) : []),
    ...labelled("script error", (page.scriptErrors ?? []).map(plain)),
    ...(target ? labelled("target", [describeTarget(target)]) : []),
    ...findings.map(
      ({ severity, code, message }) =>
        `${paint(severity === "error" ? "red" : "yellow", code)}: ${plain(message)}`,
    ),
    ...inspected.notices.map(({ code, message }) => `${paint("bold", `Notice ${code}`)}: ${plain(message)}`),
    paint(findings.length > 0 ? "red" : colour, `Verdict: ${verdictText(inspected)}`),
  ];
}
