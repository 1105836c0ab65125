/** `edge-canonical test`: checks a file of URLs and their expected canonicals. */

import { setTarget } from "../../resolve/set.ts";
import { createResolver } from "../../resolver.ts";
import { configFor } from "../../settings/hosts.ts";
import { loadSettings } from "../config/project.ts";
import { type CommonOptions, FAULTS, FINE, paint, plain, print, printJson } from "../io/output.ts";
import { readTwoColumns } from "../sheets/two-columns.ts";
import { describeDecision, tryResolve } from "./explain.ts";

/** What people write for "no canonical". */
const NONE = /^(?:|none|null|-)$/i;

export async function test(file: string, options: CommonOptions & { encoding?: string }): Promise<number> {
  const { settings, configs } = await loadSettings(options);
  const resolve = createResolver(settings);
  const { rows, problems } = await readTwoColumns(file, options.encoding);
  const failures = [];
  let passed = 0;
  for (const { line, url, canonical: written } of rows) {
    const decision = tryResolve(resolve, url);
    const { site } = configFor(configs, URL.canParse(url) ? new URL(url).host : configs.main.site.host);
    const target = NONE.test(written) ? null : setTarget(site, written);
    if ("error" in decision) {
      problems.push({ line, message: decision.error });
    } else if (target === undefined) {
      problems.push({
        line,
        message: `${JSON.stringify(written)} is not a valid canonical. Write a path, a URL, or the word none.`,
      });
    } else {
      // As a browser would send it, so that `/thé` may be typed as it reads.
      const expected = target && new URL(target).href;
      if (expected === decision.canonical) passed++;
      else failures.push({ line, url, expected, ...decision });
    }
  }
  problems.sort((a, b) => a.line - b.line);
  const failed = failures.length + problems.length;
  if (options.json) {
    printJson({ passed, failed, failures, problems });
  } else {
    for (const { line, message } of problems) print(paint("red", `${file}, line ${line}: ${message}`));
    for (const failure of failures) {
      const heading = paint("red", `${file}, line ${failure.line}: ${failure.url}`);
      print(heading, `  expected   ${plain(failure.expected ?? "none")}`, ...describeDecision(failure));
    }
    print(paint(failed > 0 ? "red" : "green", `${passed} passed, ${failed} failed`));
  }
  return failed > 0 ? FAULTS : FINE;
}
