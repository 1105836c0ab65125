/** The real pages, which are no part of the project. Tests that need them skip without them. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

const FOLDER = new URL("../../../shared/pages/", import.meta.url);

export const NO_PAGES = "../shared/pages is not here";

export function realPages() {
  if (!existsSync(FOLDER)) return [];
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith(".html.gz"))
    .map((file) => ({
      name: file.replace(".html.gz", ""),
      bytes: gunzipSync(readFileSync(new URL(file, FOLDER))),
    }));
}
