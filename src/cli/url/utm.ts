/** The tracking parameters by which the audit tests whether a canonical is copied from the request. */
import { templateOf } from "./template.ts";

export function utmNamesIn(url: string): string[] {
  if (!url.includes("?")) return [];
  return [...new URL(url).searchParams.keys()].filter((name) => /^utm_/i.test(name));
}

export function withUtm(url: string): string {
  return `${url}${url.includes("?") ? "&" : "?"}utm_source=edge-canonical`;
}

export function templateWithoutUtm(url: string): string {
  const bare = new URL(url);
  for (const name of utmNamesIn(url)) bare.searchParams.delete(name);
  return templateOf(bare.href);
}
