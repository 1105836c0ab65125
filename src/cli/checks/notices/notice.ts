/** A notice is worth knowing, and is no fault. One notice covers a group of URLs. */
import type { Snapshot } from "../../snapshot/snapshot.ts";

export interface NoticeGroup {
  /** What was seen, then what to do. Backticks mark code. */
  message: string;
  /** The URL template that the group shares, if it is grouped by that. */
  pattern?: string;
  urls: string[];
  /** The pages that link to those URLs: a few for each. Empty where links do not matter. */
  linkedFrom: string[];
}

export interface Notice extends NoticeGroup {
  code: string;
  summary: string;
}

export interface NoticeCheck {
  code: string;
  summary: string;
  run(snapshot: Snapshot): NoticeGroup[];
}
