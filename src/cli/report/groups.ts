/** Long lists as a few lines: by their cause, and then by kind of URL. */
import { groupBy } from "../../resolve/maps.ts";
import type { Finding } from "../audit/finding.ts";
import { kindOf } from "../crawl/kind.ts";

export interface Kind<Row> {
  /** As in `/products/*`. */
  name: string;
  /** The settings that mend these rows, if any do. */
  setting: string | undefined;
  rows: Row[];
}

export function largestFirst<Row>(rows: readonly Row[], keyOf: (row: Row) => string): [string, Row[]][] {
  return [...groupBy(rows, keyOf)].sort(([, a], [, b]) => b.length - a.length);
}

export function byKind<Row extends { url: string; setting?: string }>(rows: readonly Row[]): Kind<Row>[] {
  // robots.txt may name a sitemap by a text that is no URL.
  const nameOf = ({ url }: Row): string => (URL.canParse(url) ? kindOf(url) : url);
  return largestFirst(rows, (row) => `${nameOf(row)} ${row.setting}`).map(([, group]) => {
    const first = group[0] as Row;
    return { name: nameOf(first), setting: first.setting, rows: group };
  });
}

export function byAdvice(findings: readonly Finding[]): { advice: string; kinds: Kind<Finding>[] }[] {
  return largestFirst(findings, ({ advice }) => advice).map(([advice, rows]) => ({
    advice,
    kinds: byKind(rows),
  }));
}
