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
      "One canonical link for every page: set it up, see it before you deploy, and audit it after.",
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
