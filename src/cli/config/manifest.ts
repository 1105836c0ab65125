/** Reads package.json, and other JSON files that only add detail to what `check` and `init` say. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isTable } from "../../settings/schema.ts";
import { type Table, tableAt } from "./environment.ts";

/** Empty if the file is missing or broken. The tool that owns the file reports that better. */
export function readJsonTable(file: string): Table {
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(readFileSync(file)));
    return isTable(value) ? value : {};
  } catch {
    return {};
  }
}

export function readManifest(folder: string): Table {
  return readJsonTable(join(folder, "package.json"));
}

export function scriptsIn(folder: string): Table {
  return tableAt(readManifest(folder), "scripts");
}

export function dependenciesOf(manifest: Table): string[] {
  return ["dependencies", "devDependencies", "peerDependencies"].flatMap((key) =>
    Object.keys(tableAt(manifest, key)),
  );
}
