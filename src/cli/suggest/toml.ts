/** Writes proposed settings as a block for wrangler.toml, with the evidence as comments. */
import type { Settings } from "../../settings/settings.ts";
import { inlineToml } from "../io/inline-toml.ts";
import { plain } from "../io/output.ts";
import type { Evidence } from "./lab.ts";

const ORDER = [
  "site",
  "existing",
  "exclude",
  "defaults",
  "tracking",
  "index_files",
  "extensions",
  "trailing_slash",
  "lowercase",
  "routes",
  "duplicate",
];

function comments({ kind, name, reason, examples: [example] }: Evidence): string[] {
  const short = (url: string): string => url.slice(new URL(url).origin.length);
  const subject =
    kind === "parameter" || kind === "duplicate" ? name : `${kind} ${name === kind ? "" : name}`.trim();
  const lines = [`${subject}: ${reason}`];
  if (example) lines.push(`  ${short(example.url)} against ${short(example.other)}: ${example.outcome}`);
  // A crawled name cannot end the comment, as its line breaks are escaped.
  return lines.map((line) => `# ${plain(line)}`);
}

export function settingsBlock(
  settings: Settings,
  evidence: readonly Evidence[],
  heading: readonly string[],
  env?: string,
): string[] {
  const values: Record<string, unknown> = { ...settings };
  const lines = ORDER.flatMap((key) => {
    const said = evidence
      .filter(({ kind }) => (kind === "parameter" ? "exclude" : kind) === key)
      .flatMap(comments);
    const value = values[key] === undefined ? [] : [`${key} = ${inlineToml(values[key])}`];
    return said.length > 0 ? ["", ...said, ...value] : value;
  });
  const table =
    env === undefined
      ? "[vars.CANONICAL]"
      : `[env.${/^[\w-]+$/.test(env) ? env : inlineToml(env)}.vars.CANONICAL]`;
  return [...heading.map((line) => `# ${plain(line)}`), table, ...lines];
}
