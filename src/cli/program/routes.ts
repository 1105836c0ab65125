/** The `routes` commands. */
import type { Command } from "commander";
import { addCommand, withEncoding } from "./command.ts";

export function addRoutes(program: Command): void {
  const example = "routes import grails-app/controllers/UrlMappings.groovy";
  const group = program
    .command("routes")
    .description("import routes from a Grails app")
    .addHelpText("after", `\nExample:\n  edge-canonical ${example}`);
  withEncoding(
    addCommand(
      group,
      "import <file>",
      "print the routes of a UrlMappings.groovy, without running it",
      example,
      async () => (await import("../commands/routes.ts")).importFile,
    ),
  );
}
