/** The commands. Each loads its code when it runs, so that `check` starts quickly. */
import { Command } from "commander";
import { VERSION } from "../io/version.ts";
import { addAuditCommands } from "./audit.ts";
import { addOverrides } from "./overrides.ts";
import { addRoutes } from "./routes.ts";
import { addSettingsCommands } from "./settings.ts";
import { addSuggest } from "./suggest.ts";

export function buildProgram(): Command {
  const program = new Command("edge-canonical")
    .description(
      "Give every page of a site the right canonical link. Audit a site, find settings for it, and preview them before you deploy.",
    )
    .version(VERSION)
    .exitOverride()
    .addHelpText("after", "\nExample:\n  edge-canonical audit https://example.com --html report.html");

  addSettingsCommands(program);
  addRoutes(program);
  addAuditCommands(program);
  addSuggest(program);
  addOverrides(program);
  return program;
}
