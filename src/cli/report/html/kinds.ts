/** Rows of URLs, folded into one line for each kind. */
import type { Report } from "../../audit/report.ts";
import type { Kind } from "../groups.ts";
import { shorten } from "../wording.ts";
import { fold, link, readable, text } from "./markup.ts";

/** Longer lists start closed, so that one does not bury the others. */
export const OPEN_ROWS = 12;

export function path(report: Report, url: string): string {
  return link(url, readable(shorten(url, report)));
}

/** One line for each kind of URL. Kinds of one URL share a table. */
export function kindLists<Row>(
  kinds: readonly Kind<Row>[],
  tableOf: (rows: readonly Row[]) => string,
): string {
  const isAlone = ({ rows, setting }: Kind<Row>): boolean => rows.length === 1 && setting === undefined;
  const alone = kinds.filter(isAlone).flatMap(({ rows }) => rows);
  if (alone.length === kinds.length) return tableOf(alone);
  const isOpen = kinds.reduce((sum, { rows }) => sum + rows.length, 0) <= OPEN_ROWS;
  const folds = kinds
    .filter((kind) => !isAlone(kind))
    .map(({ name, setting, rows }) => {
      const title = `<span class="url">${text(readable(name))}</span>${setting ? ` <code>${text(setting)}</code>` : ""}`;
      return fold(title, rows.length, isOpen, tableOf(rows));
    });
  return (
    folds.join("\n") + (alone.length > 0 ? fold("Other URLs", alone.length, isOpen, tableOf(alone)) : "")
  );
}
