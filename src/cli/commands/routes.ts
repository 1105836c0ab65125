/** `edge-canonical routes import`: the routes of a Grails `UrlMappings.groovy`, ready to paste. */
import { MAX_VAR_BYTES } from "../config/deployment.ts";
import { type Imported, importRoutes } from "../grails/import-routes.ts";
import { Unreadable } from "../grails/unreadable.ts";
import { CannotRun } from "../io/cannot-run.ts";
import { readText } from "../io/files.ts";
import { inlineToml } from "../io/inline-toml.ts";
import { type CommonOptions, count, FINE, plain, print, printJson, warn } from "../io/output.ts";

function importFrom(name: string, source: string): Imported {
  try {
    return importRoutes(source);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw new CannotRun(`${name}${error.line ? `, line ${error.line}:` : ""} ${error.message}`);
  }
}

function sizeWarning({ routes }: Imported): string | undefined {
  const size = Buffer.byteLength(JSON.stringify({ site: "https://www.example.com", routes }));
  if (size <= MAX_VAR_BYTES) return undefined;
  return `warning: with these routes, the settings are ${count(size, "byte")}, over Cloudflare's 5 KB for a var.
Put site, and the routes that --json prints, into src/canonical.json. Then change the Worker's entry file to:
  import { createWorker } from "edge-canonical";
  import settings from "./canonical.json";
  export default createWorker(settings);
In wrangler.toml, remove [vars.CANONICAL], and add --settings src/canonical.json to the [build] command.`;
}

export async function importFile(
  file: string,
  options: CommonOptions & { encoding?: string },
): Promise<number> {
  const fix = "Save it as UTF-8, or name its encoding, as in --encoding windows-1252.";
  const imported = importFrom(
    file === "-" ? "Standard input" : file,
    await readText(file, options.encoding, fix),
  );
  const { routes, skipped, taken } = imported;
  if (options.json) {
    printJson({ routes, skipped });
  } else {
    print("routes = [", ...routes.map((route) => `  ${inlineToml(route)},`), "]");
    for (const { line, mapping, reason, routes: kept } of skipped) {
      const still = kept.length > 0 ? ` Its path alone is kept: ${kept.join(", ")}` : "";
      warn(plain(`line ${line}: skipped "${mapping}": ${reason}.${still}`));
    }
    warn(
      `${count(taken, "mapping")} taken, ${skipped.length} skipped. Paste the routes under [vars.CANONICAL].`,
    );
  }
  const tooLarge = sizeWarning(imported);
  if (tooLarge) warn(tooLarge);
  return FINE;
}
