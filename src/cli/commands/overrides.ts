/** `edge-canonical overrides export` and `remove`. */
import { setTarget } from "../../resolve/set.ts";
import { loadSettings } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { writeText } from "../io/files.ts";
import { count, FAULTS, FINE, print, printJson, warn } from "../io/output.ts";
import { describeRows, shortened, warnOfEach } from "../overrides/messages.ts";
import { placeOf, type StoreOptions, withOverrides } from "../overrides/open.ts";
import { readSource } from "../overrides/source.ts";
import { describeStale, findStale } from "../overrides/stale.ts";
import { deleteOverrides } from "../overrides/store.ts";
import { toCsv } from "../sheets/csv.ts";
import { readTwoColumns } from "../sheets/two-columns.ts";

export interface RemoveOptions extends StoreOptions {
  encoding?: string;
  dryRun?: boolean;
  file?: string;
  all?: boolean;
}

export async function exportOverrides(file: string | undefined, options: StoreOptions): Promise<number> {
  const loaded = await loadSettings(options);
  return withOverrides(loaded, options, async (stored) => {
    const rows = [...stored].sort(([a], [b]) => (a < b ? -1 : 1));
    const stale = findStale(loaded.configs, rows);
    const csv = toCsv([["url", "canonical"], ...rows]);
    if (file !== undefined) await writeText(file, csv);
    if (options.json) printJson({ overrides: rows.map(([from, to]) => ({ from, to })), stale });
    else if (file === undefined) process.stdout.write(csv);
    warnOfEach(shortened(stale.map((row) => `warning: ${describeStale(row)}`)));
    const unused =
      stale.length > 0 ? ` The Worker does not find ${stale.length} of them for their pages.` : "";
    warn(`Exported ${count(rows.length, "override")} from ${placeOf(loaded, options)}.${unused}`);
    return FINE;
  });
}

export async function removeOverrides(given: string[], options: RemoveOptions): Promise<number> {
  const loaded = await loadSettings(options);
  const table = options.file === undefined ? undefined : await readTwoColumns(options.file, options.encoding);
  if (options.file !== undefined && table?.problems.length) {
    warnOfEach(describeRows("error", options.file, table.problems));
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
      // As it is stored, a URL is found even if it resolves to another by now.
      const spellings = [url, setTarget(loaded.configs.main.site, url), "from" in source && source.from];
      const from = spellings.find((spelling) => spelling && stored.has(spelling));
      if (from) found.add(from);
      else missing.push(url);
    }
    if (!options.dryRun) await deleteOverrides(namespace, [...found]);
    if (options.json) {
      printJson({ removed: [...found], missing });
    } else {
      for (const url of missing)
        warn(`${url} has no override. \`overrides export\` lists those that there are.`);
      print(
        `${options.dryRun ? "Would remove" : "Removed"} ${count(found.size, "override")} from ${placeOf(loaded, options)}.`,
      );
    }
    return missing.length > 0 ? FAULTS : FINE;
  });
}
