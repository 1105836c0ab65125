/** Path segments that name a version of a manual, as `v2`, `1.4` or `latest`. */
import { segmentsOf } from "./page-name.ts";

export const NUMBERED = /^(?:v\d+(?:\.(?:\d+|x))*|\d+(?:\.(?:\d+|x))+)$/i;
export const CURRENT = /^(?:latest|stable|current)$/i;
const UPCOMING = /^(?:next|dev|devel|nightly|beta|master|main)$/i;

export function isVersion(segment: string): boolean {
  return [NUMBERED, CURRENT, UPCOMING].some((pattern) => pattern.test(segment));
}

/** Those of the copies that are in the current version, or else in the highest. All, if some have no version. */
export function inNewestVersion<Copy extends { url: string }>(copies: readonly Copy[]): readonly Copy[] {
  const versionOf = ({ url }: Copy): string => segmentsOf(url).find(isVersion) ?? "";
  const versions = copies.map(versionOf);
  if (versions.includes("")) return copies;
  const current = copies.filter((copy) => CURRENT.test(versionOf(copy)));
  if (current.length > 0) return current;
  const [highest] = versions
    .filter((version) => NUMBERED.test(version))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  return highest ? copies.filter((copy) => versionOf(copy) === highest) : copies;
}
