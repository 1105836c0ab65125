/** An audit's result for the terminal: a few of each kind, and the totals. */
import { byCode, CODES } from "../audit/finding.ts";
import type { Report } from "../audit/report.ts";
import type { Stopped } from "../crawl/stop.ts";
import { count, paint, plain } from "../io/output.ts";

const SHOWN = 10;
const CHANGES_SHOWN = 200;

export const STOPPED: Record<Stopped, string> = {
  interrupted: "The crawl was interrupted, so this covers only a part of the site.",
  "max-time": "The crawl reached --max-time, so this covers only a part of the site.",
  "max-pages": "The crawl reached --max-pages, so this covers only a part of the site.",
};

function some<Item>(items: readonly Item[], limit: number, lines: (item: Item) => string[]): string[] {
  const more =
    items.length > limit
      ? [paint("dim", `  … and ${items.length - limit} more: --html, --csv and --json list all.`)]
      : [];
  return [...items.slice(0, limit).flatMap(lines), ...more, ""];
}

function tally(title: string, items: readonly { why: string }[]): string[] {
  const counts = new Map<string, number>();
  for (const { why } of items) counts.set(why, (counts.get(why) ?? 0) + 1);
  return [...counts]
    .slice(0, SHOWN)
    .map(([why, number]) => paint("dim", `${title}: ${number}, because ${why}`));
}

export function terminalReport({ findings, changes, unchecked, skipped, pages, stopped }: Report): string[] {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const total =
    findings.length === 0
      ? "no faults"
      : `${count(errors, "error")}, ${count(findings.length - errors, "warning")}`;
  const elsewhere = unchecked.filter(({ why }) => why.includes("another host"));
  const [first] = elsewhere;
  return [
    ...(changes
      ? [
          paint("bold", `The canonical would change on ${count(changes.length, "page")}`),
          ...some(changes, CHANGES_SHOWN, ({ url, from, to }) => [
            `  ${plain(url)}`,
            `    ${plain(`${from ?? "none"} -> ${to ?? "none"}`)}`,
          ]),
        ]
      : []),
    ...byCode(findings).flatMap(([code, list]) => [
      `${paint(CODES[code].severity === "error" ? "red" : "yellow", `${code} (${list.length})`)}: ${CODES[code].summary}`,
      ...some(list, SHOWN, ({ url, message }) => [`  ${plain(url)}`, `    ${paint("dim", message)}`]),
    ]),
    ...(first
      ? [
          paint("bold", "Unchecked canonicals"),
          ...some(unchecked, SHOWN, ({ url, canonical, why }) => [
            `  ${plain(`${url} -> ${canonical}: ${why}`)}`,
          ]),
        ]
      : tally("Unchecked canonicals", unchecked)),
    ...(first && elsewhere.length > pages / 2
      ? [plain(`If this is a copy of that site, add: --site ${new URL(first.canonical).origin}`)]
      : []),
    ...tally("Skipped URLs", skipped),
    ...(stopped ? [paint("yellow", STOPPED[stopped])] : []),
    paint(findings.length > 0 ? "red" : "green", `${count(pages, "URL")} fetched: ${total}.`),
  ];
}
