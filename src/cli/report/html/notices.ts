/** The lists that hold no faults: notices, and the baseline's findings that are gone. */
import type { Report } from "../../audit/report.ts";
import type { Notice } from "../../checks/notices/notice.ts";
import { fixedOf } from "../baseline.ts";
import { largestFirst, templateName } from "../groups.ts";
import { display, readable } from "../urls.ts";
import { box, list, prose, section, subgroup, table, text } from "./markup.ts";
import { cell, FEW_ROWS, linkedFrom, row } from "./rows.ts";

/** A notice with a URL pattern is one line that opens. Any other shows its message at once. */
function noticeGroup(report: Report, notice: Notice, isOpen: boolean): string {
  const { pattern, urls } = notice;
  const message = `<p class="fix label">${prose(display(notice.message, report))}</p>`;
  const links = linkedFrom(report, notice.linkedFrom, "Pages with such links");
  const rows = table(
    ["URL"],
    urls.map((url) => row(report, url)),
  );
  const size = { size: urls.length, unit: "URL" };
  return pattern
    ? subgroup(
        `<span class="url">${text(readable(templateName(pattern, urls)))}</span>`,
        size,
        isOpen,
        message + links + rows,
      )
    : `<div class="group">${message}${links}${subgroup("The URLs", size, isOpen, rows)}</div>`;
}

export function noticeSection(report: Report): string {
  const boxes = largestFirst(report.notices, ({ code }) => code).map(([code, notices]) => {
    const size = notices.reduce((sum, { urls }) => sum + urls.length, 0);
    const title = text(notices[0]?.summary ?? "");
    const groups = notices.map((notice) =>
      noticeGroup(report, notice, notices.length === 1 && size <= FEW_ROWS),
    );
    return box(
      {
        id: code,
        title,
        code,
        tone: "notice",
        topics: ["notice"],
        rank: "reference",
        size,
        unit: "URL",
        isOpen: true,
      },
      "This is worth knowing, but is not a fault.",
      list(groups.join("\n")),
    );
  });
  return section("notices", "Notices", boxes);
}

export function fixedSection(report: Report): string {
  const rows = fixedOf(report).map(({ url, code }) =>
    row(report, url, [cell(`<span class="tag">${text(code)}</span>`)]),
  );
  const title = "Findings of the baseline that are gone";
  const isOpen = rows.length <= FEW_ROWS;
  return section("fixed-since", "Fixed since the baseline", [
    box(
      { id: "fixed", title, tone: "fine", rank: "main", size: rows.length, unit: "finding", isOpen },
      "",
      table(["URL", "Finding"], rows),
    ),
  ]);
}
