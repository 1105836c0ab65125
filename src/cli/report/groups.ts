/** Turns long lists into a few lines: by their cause, and then by URL template. */
import { entryOf, groupBy } from "../../resolve/maps.ts";
import type { Finding } from "../checks/finding.ts";
import { templateOf } from "../url/template.ts";

export interface TemplateGroup<Row> {
  /** As in `/products/*`. */
  name: string;
  /** The settings that fix these rows, if any do. */
  setting: string | undefined;
  rows: Row[];
}

export function largestFirst<Row>(rows: readonly Row[], keyOf: (row: Row) => string): [string, Row[]][] {
  return [...groupBy(rows, keyOf)].sort(([, a], [, b]) => b.length - a.length);
}

/** Fills in the segments that all the URLs share: `/*?page` becomes `/latest?page`. */
export function templateName(template: string, urls: readonly string[]): string {
  const [path = "", query] = template.split("?");
  const [first = [], ...others] = urls.map((url) => new URL(url).pathname.split("/"));
  const segments = path
    .split("/")
    .map((segment, at) =>
      others.every((other) => other[at] === first[at]) ? (first[at] ?? segment) : segment,
    );
  return segments.join("/") + (query ? `?${query}` : "");
}

export function byTemplate<Row extends { url: string; setting?: string }>(
  rows: readonly Row[],
): TemplateGroup<Row>[] {
  return largestFirst(rows, ({ url, setting }) => `${templateOf(url)} ${setting}`).map(([, group]) => {
    const { url, setting } = group[0] as Row;
    const urls = group.map((row) => row.url);
    return { name: templateName(templateOf(url), urls), setting, rows: group };
  });
}

/** The findings on each page, with those that stand for it. */
export function byPage(findings: readonly Finding[]): Map<string, Finding[]> {
  const pages = new Map<string, Finding[]>();
  for (const finding of findings) {
    for (const url of new Set([finding.url, ...finding.standsFor]))
      entryOf(pages, url, (): Finding[] => []).push(finding);
  }
  return pages;
}

export interface Cause {
  advice: string;
  /** Set if the same settings fix all its templates, which then have none of their own. */
  setting: string | undefined;
  templates: TemplateGroup<Finding>[];
}

export function byAdvice(findings: readonly Finding[]): Cause[] {
  return largestFirst(findings, ({ advice }) => advice).map(([advice, rows]) => {
    const templates = byTemplate(rows);
    const setting = templates[0]?.setting;
    return templates.every((template) => template.setting === setting)
      ? { advice, setting, templates: templates.map((template) => ({ ...template, setting: undefined })) }
      : { advice, setting: undefined, templates };
  });
}
