/** Reads a package.json. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isTable } from "../../settings/schema.ts";
import { type Table, tableAt } from "./environment.ts";

/** Empty if the file is missing or broken: it only adds detail to messages, and npm reports it better. */
export function readManifest(folder: string): Table {
  try {
    const manifest: unknown = JSON.parse(
      new TextDecoder().decode(readFileSync(join(folder, "package.json"))),
    );
    return isTable(manifest) ? manifest : {};
  } catch {
    return {};
  }
}

export function dependenciesOf(manifest: Table): string[] {
  return ["dependencies", "devDependencies", "peerDependencies"].flatMap((key) =>
    Object.keys(tableAt(manifest, key)),
  );
}
