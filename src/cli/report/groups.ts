/** Long lists as a few lines: by their cause, and then by kind of URL. */
import { groupBy } from "../../resolve/maps.ts";
import type { Finding } from "../checks/finding.ts";
import { templateOf } from "../url/template.ts";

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

/** A kind's name, with the segments filled in that all its URLs share: a list's pages are `/latest?page`. */
function nameOf(kind: string, urls: readonly string[]): string {
  const [path = "", query] = kind.split("?");
  const [first = [], ...others] = urls.map((url) => new URL(url).pathname.split("/"));
  const segments = path
    .split("/")
    .map((segment, at) =>
      others.every((other) => other[at] === first[at]) ? (first[at] ?? segment) : segment,
    );
  return segments.join("/") + (query ? `?${query}` : "");
}

export function byKind<Row extends { url: string; setting?: string }>(rows: readonly Row[]): Kind<Row>[] {
  return largestFirst(rows, ({ url, setting }) => `${templateOf(url)} ${setting}`).map(([, group]) => {
    const { url, setting } = group[0] as Row;
    return {
      name: nameOf(
        templateOf(url),
        group.map((row) => row.url),
      ),
      setting,
      rows: group,
    };
  });
}

export interface Cause {
  advice: string;
  /** The settings that mend all its kinds, which then have none of their own. */
  setting: string | undefined;
  kinds: Kind<Finding>[];
}

export function byAdvice(findings: readonly Finding[]): Cause[] {
  return largestFirst(findings, ({ advice }) => advice).map(([advice, rows]) => {
    const kinds = byKind(rows);
    const setting = kinds[0]?.setting;
    return kinds.every((kind) => kind.setting === setting)
      ? { advice, setting, kinds: kinds.map((kind) => ({ ...kind, setting: undefined })) }
      : { advice, setting: undefined, kinds };
  });
}
