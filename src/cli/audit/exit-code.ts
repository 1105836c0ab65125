/** Whether an audit passes. */
import type { Severity } from "../checks/check.ts";
import { COULD_NOT_RUN, FAULTS, FINE } from "../io/output.ts";
import type { Report } from "./report.ts";

/** A blind run never passes. Otherwise a run fails on a finding that is as severe as `failOn`, and not in the baseline. */
export function exitCodeOf({ findings, coverage }: Report, failOn: Severity): number {
  if (coverage.blind.length > 0) return COULD_NOT_RUN;
  const failing = findings.filter((finding) => failOn === "warning" || finding.severity === "error");
  return failing.some((finding) => finding.new !== false) ? FAULTS : FINE;
}
