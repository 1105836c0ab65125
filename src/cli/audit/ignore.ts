/** `--ignore`. A misspelled code would silently ignore nothing, so it is refused. */
import { CHECKS, NOTICE_CHECKS } from "../checks/registry.ts";
import { CannotRun } from "../io/cannot-run.ts";

export function checkIgnored(ignored: readonly string[]): void {
  const codes: string[] = [...CHECKS, ...NOTICE_CHECKS].map(({ code }) => code).sort();
  const unknown = ignored.find((code) => !codes.includes(code));
  if (unknown === undefined) return;
  throw new CannotRun(
    `--ignore ${JSON.stringify(unknown)} is not the code of a finding or notice. Give --ignore once for each code. The codes are: ${codes.join(", ")}.`,
  );
}
