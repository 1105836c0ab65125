/** `edge-canonical overrides export` and `remove`. */
import { setTarget } from "../../resolve/set.ts";
import { loadSettings } from "../config/project.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { writeText } from "../io/files.ts";
import { count, FAULTS, FINE, plain, print, printJson, warn } from "../io/output.ts";
import { readLookupKey } from "../overrides/lookup-key.ts";
import { describeRows, shortened, warnOfEach } from "../overrides/messages.ts";
import { placeOf, type StoreOptions, withOverrides } from "../overrides/open.ts";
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

/** `toCsv` would write such a character as `\u202e`, and importing that would give another URL. */
function escapeInvisible(url: string): string {
  return url.replace(/[^ -~]/gu, (character) =>
    plain(character) === character ? character : encodeURI(character),
  );
}

export async function exportOverrides(file: string | undefined, options: StoreOptions): Promise<number> {
  const loaded = await loadSettings(options);
  return withOverrides(loaded, options, async (stored) => {
    const rows = [...stored].sort(([a], [b]) => (a < b ? -1 : 1));
    const stale = findStale(loaded.configs, rows);
    const csv = toCsv([["url", "canonical"], ...rows.map((row) => row.map(escapeInvisible))]);
    if (file !== undefined) await writeText(file, csv);
    if (options.json) printJson({ overrides: rows.map(([from, to]) => ({ from, to })), stale });
    else if (file === undefined) process.stdout.write(csv);
    warnOfEach(shortened(stale.map((row) => `warning: ${describeStale(row)}`)));
    const unused =
      stale.length > 0 ? ` The Worker does not use ${stale.length} of them. The warnings say why.` : "";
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
      const lookup = readLookupKey(loaded.configs, url);
      // The URL as written comes first, so that a row is found even if the settings have changed since.
      const spellings = [url, setTarget(loaded.configs.main.site, url), "from" in lookup && lookup.from];
      const from = spellings.find((spelling) => spelling && stored.has(spelling));
      if (from) found.add(from);
      else missing.push(url);
    }
    if (!options.dryRun) await deleteOverrides(namespace, [...found]);
    if (options.json) {
      printJson({ removed: [...found], missing });
    } else {
      for (const url of missing) warn(`${url} has no override. \`overrides export\` lists the stored ones.`);
      print(
        `${options.dryRun ? "Would remove" : "Removed"} ${count(found.size, "override")} from ${placeOf(loaded, options)}.`,
      );
    }
    return missing.length > 0 ? FAULTS : FINE;
  });
}
