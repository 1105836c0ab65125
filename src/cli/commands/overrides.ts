/** `edge-canonical overrides import`, `export` and `remove`. */
import { OVERRIDES_BINDING } from "../../overrides/format.ts";
import { type Loaded, loadSettings } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { writeText } from "../io/files.ts";
import { type CommonOptions, count, FAULTS, FINE, plain, print, printJson, warn } from "../io/output.ts";
import { localStorageOf, openLocal } from "../overrides/local.ts";
import { planImport, readSource } from "../overrides/plan.ts";
import { openRemote } from "../overrides/remote.ts";
import { deleteOverrides, type Namespace, readOverrides, writeOverrides } from "../overrides/store.ts";
import { toCsv } from "../sheets/csv.ts";
import { type RowProblem, readTwoColumns } from "../sheets/two-columns.ts";

export interface OverridesOptions extends CommonOptions {
  remote?: boolean;
  persistTo?: string;
  settings?: string;
  encoding?: string;
  dryRun?: boolean;
  file?: string;
  all?: boolean;
}

const MAX_LISTED = 50;

async function withOverrides(
  loaded: Loaded,
  options: OverridesOptions,
  work: (stored: Map<string, string>, namespace: Namespace) => Promise<number>,
): Promise<number> {
  const storage = localStorageOf(loaded, options.persistTo);
  if (!storage) {
    const { name } = loaded.environment;
    throw new CannotRun(
      `${loaded.project.file} binds no KV namespace as ${OVERRIDES_BINDING}. Add:\n[[${name ? `env.${name}.` : ""}kv_namespaces]]\nbinding = "${OVERRIDES_BINDING}"\nid = "…" # from: npx wrangler kv namespace create ${OVERRIDES_BINDING}`,
    );
  }
  const namespace = await (options.remote ? openRemote(loaded) : openLocal(storage));
  try {
    return await work(await readOverrides(namespace), namespace);
  } finally {
    await namespace.close();
  }
}

function placeOf(options: OverridesOptions): string {
  return options.remote ? "remote KV" : "local KV (--remote is for the deployed Worker)";
}

function warnOfRows(kind: string, file: string, problems: readonly RowProblem[]): void {
  for (const { line, message } of problems) warn(`${kind}: ${file}, line ${line}: ${message}`);
}

export async function importOverrides(file: string, options: OverridesOptions): Promise<number> {
  const loaded = await loadSettings(options);
  const table = await readTwoColumns(file, options.encoding);
  return withOverrides(loaded, options, async (stored, namespace) => {
    const { writes, unchanged, collapsed, warnings, ...plan } = planImport(
      loaded.configs,
      table.rows,
      stored,
    );
    const problems = [...table.problems, ...plan.problems].sort((a, b) => a.line - b.line);
    const writing = problems.length === 0 && !options.dryRun;
    if (writing) await writeOverrides(namespace, writes);
    if (options.json) {
      printJson({
        written: writing ? writes.length : 0,
        unchanged,
        collapsed,
        problems,
        warnings,
        overrides: writes,
      });
      return problems.length > 0 ? FAULTS : FINE;
    }
    warnOfRows("warning", file, warnings.slice(0, MAX_LISTED));
    warnOfRows("error", file, problems);
    if (problems.length > 0) {
      warn(`${count(problems.length, "error")}. Nothing was written.`);
      return FAULTS;
    }
    for (const { from, to } of writing ? [] : writes.slice(0, MAX_LISTED)) print(plain(`${from} -> ${to}`));
    if (!writing && writes.length > MAX_LISTED) print("… --json lists them all.");
    const done = `${writing ? "Wrote" : "Would write"} ${count(writes.length, "override")} to ${placeOf(options)}`;
    print(`${done}: ${unchanged} unchanged, ${count(collapsed, "chain")} collapsed.`);
    return FINE;
  });
}

export async function exportOverrides(file: string | undefined, options: OverridesOptions): Promise<number> {
  return withOverrides(await loadSettings(options), options, async (stored) => {
    const rows = [...stored].sort(([a], [b]) => (a < b ? -1 : 1));
    const csv = toCsv([["url", "canonical"], ...rows]);
    if (file !== undefined) await writeText(file, csv);
    if (options.json) printJson({ overrides: rows.map(([from, to]) => ({ from, to })) });
    else if (file === undefined) process.stdout.write(csv);
    warn(`Exported ${count(rows.length, "override")} from ${placeOf(options)}.`);
    return FINE;
  });
}

export async function removeOverrides(given: string[], options: OverridesOptions): Promise<number> {
  const loaded = await loadSettings(options);
  const table = options.file === undefined ? undefined : await readTwoColumns(options.file, options.encoding);
  if (options.file !== undefined && table?.problems.length) {
    warnOfRows("error", options.file, table.problems);
    return FAULTS;
  }
  const urls = [...given, ...(table?.rows ?? []).map((row) => row.url)];
  if (urls.length > 0 === Boolean(options.all))
    throw new CannotRun("Say what to remove: URLs, --file FILE, or --all alone.");
  return withOverrides(loaded, options, async (stored, namespace) => {
    const found = new Set(options.all ? stored.keys() : []);
    const missing: string[] = [];
    for (const url of urls) {
      const source = readSource(loaded.configs, url);
      // As exported, a URL is found even if the settings have changed since.
      const from = stored.has(url) || "problem" in source ? url : source.from;
      if (stored.has(from)) found.add(from);
      else missing.push(url);
    }
    if (!options.dryRun) await deleteOverrides(namespace, [...found]);
    if (options.json) {
      printJson({ removed: [...found], missing });
    } else {
      for (const url of missing)
        warn(`${url} has no override. \`overrides export\` lists those that there are.`);
      print(
        `${options.dryRun ? "Would remove" : "Removed"} ${count(found.size, "override")} from ${placeOf(options)}.`,
      );
    }
    return missing.length > 0 ? FAULTS : FINE;
  });
}
