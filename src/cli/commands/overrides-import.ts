/** `edge-canonical overrides import`. */
import type { StoredOverride } from "../../overrides/format.ts";
import { loadSettings } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { count, FAULTS, FINE, plain, print, printJson, warn } from "../io/output.ts";
import { findUnconfirmed, isListingCurrent } from "../overrides/confirm.ts";
import { describeRows, shortened, warnOfEach } from "../overrides/messages.ts";
import { placeOf, type StoreOptions, withOverrides } from "../overrides/open.ts";
import { type Plan, type PlanOptions, planImport } from "../overrides/plan.ts";
import { deleteOverrides, type Namespace, writeOverrides } from "../overrides/store.ts";
import { readTwoColumns } from "../sheets/two-columns.ts";

export interface ImportOptions extends StoreOptions, PlanOptions {
  encoding?: string;
  dryRun?: boolean;
}

interface Outcome extends Plan {
  /** Rows whose canonical was left blank. */
  skipped: number;
  /** Rows that were sent, and that KV did not give back. */
  unconfirmed: StoredOverride[];
}

/** Nothing is removed until every write is seen to have arrived, so a row that moves is never lost. */
async function carryOut(namespace: Namespace, outcome: Outcome): Promise<Outcome> {
  const { writes, unchanged } = outcome;
  const due = (await isListingCurrent(namespace, unchanged))
    ? outcome
    : { ...outcome, writes: [...writes, ...unchanged], unchanged: [] };
  await writeOverrides(namespace, due.writes);
  const unconfirmed = await findUnconfirmed(namespace, due.writes);
  if (unconfirmed.length > 0) return { ...due, unconfirmed, removals: [] };
  await deleteOverrides(namespace, due.removals);
  return due;
}

function toJson(outcome: Outcome, { dryRun }: ImportOptions): object {
  const { writes, unchanged, removals, unconfirmed, collapsed, skipped, held, problems, warnings } = outcome;
  return {
    written: dryRun || problems.length > 0 ? 0 : writes.length - unconfirmed.length,
    unchanged: unchanged.length,
    collapsed,
    skipped,
    problems,
    warnings,
    overrides: writes,
    removed: problems.length > 0 ? [] : removals,
    held,
    unconfirmed,
  };
}

function report(file: string, place: string, outcome: Outcome, { dryRun, prune }: ImportOptions): void {
  const { writes, unchanged, removals, unconfirmed, collapsed, skipped, held, problems, warnings } = outcome;
  warnOfEach([
    ...shortened(describeRows("warning", file, warnings)),
    ...describeRows("error", file, problems),
  ]);
  if (problems.length > 0) {
    warn(`${count(problems.length, "error")}. Nothing was written.`);
    return;
  }
  const changes = [
    ...shortened(dryRun ? writes.map(({ from, to }) => `${from} -> ${to}`) : []),
    ...shortened(removals.map((from) => `${dryRun ? "remove" : "removed"} ${from}`)),
  ];
  const counts = [
    `${unchanged.length} unchanged`,
    `${count(collapsed, "chain")} collapsed`,
    skipped > 0 && `${count(skipped, "row")} with a blank canonical skipped`,
    held.length > 0 && `${held.length} not moved`,
    prune && `${removals.length} ${dryRun ? "to remove" : "removed"}`,
  ];
  const done = `${dryRun ? "Would write" : "Wrote"} ${count(writes.length - unconfirmed.length, "override")}`;
  print(...changes.map(plain), `${done} to ${place}: ${counts.filter(Boolean).join(", ")}.`);
  if (unconfirmed.length === 0) return;
  warnOfEach(
    shortened(unconfirmed.map(({ from }) => `error: ${from} was sent, but could not be read back from KV.`)),
  );
  warn(
    `${count(unconfirmed.length, "override")} may not have been written${prune ? ", so nothing was removed" : ""}. Run this again in a minute.`,
  );
}

export async function importOverrides(file: string, options: ImportOptions): Promise<number> {
  const loaded = await loadSettings(options);
  const table = await readTwoColumns(file, options.encoding);
  const rows = table.rows.filter(({ leftBlank }) => !leftBlank);
  if (options.prune && rows.length === 0 && table.problems.length === 0) {
    throw new CannotRun(
      `No row of ${file} has a canonical, so --prune would remove every override. If you want that, run: overrides remove --all`,
    );
  }
  const outcome = await withOverrides(loaded, options, async (stored, namespace) => {
    const plan = planImport(loaded.configs, rows, stored, options);
    const problems = [...table.problems, ...plan.problems].sort((a, b) => a.line - b.line);
    const planned = { ...plan, problems, skipped: table.rows.length - rows.length, unconfirmed: [] };
    return problems.length > 0 || options.dryRun ? planned : carryOut(namespace, planned);
  });
  if (options.json) printJson(toJson(outcome, options));
  else report(file, placeOf(loaded, options), outcome, options);
  return outcome.problems.length + outcome.unconfirmed.length > 0 ? FAULTS : FINE;
}
