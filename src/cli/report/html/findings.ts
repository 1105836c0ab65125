/** The findings: a box for each code, in which each fix is given once. */
import { pagesIn } from "../../analyse/duplicates.ts";
import type { CopySet, Report } from "../../audit/report.ts";
import type { Finding } from "../../checks/finding.ts";
import { byCode, CODES, type Code } from "../../checks/registry.ts";
import { count } from "../../io/output.ts";
import { type Faults, hasBaseline, splitByAge } from "../baseline.ts";
import { byAdvice, largestFirst } from "../groups.ts";
import { displayDetail } from "../urls.ts";
import { type Box, box, list, prose, section, subgroup, table, text } from "./markup.ts";
import { about, cell, FEW_ROWS, linkedFrom, pageLink, row, templateLists } from "./rows.ts";

interface FindingBox {
  code: Code;
  size: number;
  unit: string;
  intro: string;
  content: string;
}

/** The classes by which the totals count a row. */
function classesOf(finding: Finding | undefined): string {
  if (!finding) return "";
  return finding.new ? "finding new" : "finding";
}

function otherUrlsOf(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ url, standsFor }) => standsFor.filter((other) => other !== url));
}

function cause(advice: string, setting: string | undefined, content: string): string {
  const code = setting ? ` <code>${text(setting)}</code>` : "";
  return `<div class="group"><p class="fix label"><b>Fix</b> ${prose(advice)}${code}</p>${content}</div>`;
}

function findingTable(report: Report, findings: readonly Finding[]): string {
  const hasDetails = findings.some(({ detail }) => detail);
  const hasLinks = findings.some((finding) => finding.linkedFrom.length > 0);
  const rows = findings.map((finding) => {
    const cells = [
      hasDetails ? cell(text(displayDetail(finding, report))) : "",
      hasLinks ? `<td class="links">${linkedFrom(report, finding.linkedFrom)}</td>` : "",
    ];
    return row(report, finding.url, cells, classesOf(finding));
  });
  return table(
    ["URL", ...(hasDetails ? ["What was found"] : []), ...(hasLinks ? ["Linked from"] : [])],
    rows,
  );
}

/** The pages that a finding stands for. They are rows so that a filter finds them, but count as no finding. */
function sameCauseList(report: Report, urls: readonly string[]): string {
  if (urls.length === 0) return "";
  const rows = table(
    ["URL"],
    urls.map((url) => row(report, url)),
  );
  return subgroup("More pages with the same cause", { size: urls.length, unit: "page" }, false, rows);
}

function codeBox(report: Report, code: Code, findings: readonly Finding[]): FindingBox {
  const causes = byAdvice(findings).map(({ advice, setting, templates }) => {
    const lists = templateLists(templates, "finding", (rows) => findingTable(report, rows));
    return cause(
      advice,
      setting,
      lists + sameCauseList(report, otherUrlsOf(templates.flatMap(({ rows }) => rows))),
    );
  });
  const others = otherUrlsOf(findings).length;
  const size = { size: findings.length + others, unit: others > 0 ? "page" : "finding" };
  return { code, ...size, intro: prose(CODES[code].harm), content: list(causes.join("\n")) };
}

/** A row for each set. The original stays in view whenever one of its duplicates does. */
function duplicatesBox(report: Report, sets: readonly CopySet[]): FindingBox {
  const code = "duplicate-content";
  const findings = new Map(report.findings.filter((one) => one.code === code).map((one) => [one.url, one]));
  const member = (url: string, role: string, extra = ""): string =>
    `<div${about(report, url, `${role} ${classesOf(findings.get(url))}`.trim())}>${pageLink(report, url)}${extra}</div>`;
  const duplicate = ({ url }: { url: string }): string =>
    member(url, "duplicate", linkedFrom(report, findings.get(url)?.linkedFrom ?? [], "linked from"));
  const setRow = ({ original, why, copies }: CopySet): string => {
    const title = original.title ? `<div>${text(original.title)}</div>` : "";
    return `<tr class="group"><td class="label">${member(original.url, "original")} ${title} <div class="dim">Chosen because ${text(why)}</div></td>
${cell(list(copies.map(duplicate).join(""), "members"))}</tr>`;
  };
  const causes = largestFirst(sets, ({ advice }) => advice).map(([advice, group]) =>
    cause(advice, undefined, table(["Likely original", "Its duplicates"], group.map(setRow))),
  );
  const size = pagesIn(sets);
  const intro = `${prose(CODES[code].harm)} Each row is one set of pages with the same content (${count(sets.length, "set")} in all).`;
  return { code, size, unit: "page", intro, content: causes.join("\n") };
}

/** The costliest first. Pages without a canonical have no `duplicate-content` finding, but still form sets. */
function boxesOf(report: Report, { findings, duplicates }: Faults): FindingBox[] {
  const boxes = byCode(findings)
    .filter(([code]) => code !== "duplicate-content")
    .map(([code, group]) => codeBox(report, code, group));
  if (duplicates.length > 0) boxes.push(duplicatesBox(report, duplicates));
  return byCode(boxes).flatMap(([, group]) => group);
}

function render(
  { code, size, unit, intro, content }: FindingBox,
  options: Pick<Box, "id" | "isOpen">,
  age: string[] = [],
): string {
  const { severity, summary } = CODES[code];
  const topics = [severity, code, ...age];
  return box(
    { ...options, title: text(summary), code, tone: severity, topics, rank: "main", size, unit },
    intro,
    content,
  );
}

/** Under `--baseline`, `errors` and `warnings` hold only what was known. */
export function findingSections(report: Report): Record<"fresh" | "errors" | "warnings", string> {
  const faults = splitByAge(report);
  const [fresh, known] = [boxesOf(report, faults.fresh), boxesOf(report, faults.known)];
  const knownSection = (severity: string, id: string, title: string): string => {
    const boxes = known
      .filter(({ code }) => CODES[code].severity === severity)
      .map((one) => {
        // A link to a code leads to its new findings, if it has any.
        const id = fresh.some(({ code }) => code === one.code) ? `known-${one.code}` : one.code;
        const isOpen =
          !hasBaseline(report) && (one === known[0] || severity === "error" || one.size <= FEW_ROWS);
        return render(one, { id, isOpen });
      });
    return section(id, hasBaseline(report) ? `${title} that the baseline already had` : title, boxes);
  };
  return {
    fresh: section(
      "new",
      "New since the baseline",
      fresh.map((one) => render(one, { id: one.code, isOpen: true }, ["new"])),
    ),
    errors: knownSection("error", "errors", "Errors"),
    warnings: knownSection("warning", "warnings", "Warnings"),
  };
}
