/** The whole `CANONICAL` value, checked and compiled once. */
import { type Config, compileConfig } from "./config.ts";
import type { PerHost } from "./hosts.ts";
import { keyPath, type Problem } from "./problem.ts";
import { RouteList } from "./route-list.ts";
import { checkTable, HOST_KEYS, isTable, TOP_KEYS } from "./schema.ts";

export interface Compiled {
  /** Missing if there is any problem. */
  configs: PerHost<Config> | undefined;
  /** What could be compiled in spite of the problems, so that `check` can look for more. */
  draft: PerHost<Config>;
  /** Each `origin` that is valid by itself, so that the site stays up under bad settings. */
  origins: PerHost<URL | undefined>;
  problems: Problem[];
}

function readTable(input: unknown, problems: Problem[]): Record<string, unknown> | undefined {
  let value = input;
  let message = 'is not a table. Write [vars.CANONICAL], and under it site = "https://example.com".';
  try {
    if (typeof input === "string") value = JSON.parse(input.trim());
  } catch (error) {
    message = `is not JSON (${(error as Error).message}). Write it as {"site": "https://example.com"}.`;
  }
  if (isTable(value)) return value;
  problems.push({ path: "", value: input, message });
  return undefined;
}

/** The host as it appears in a request's URL, or `undefined` if `key` is not just a host. */
function hostOf(key: string): string | undefined {
  return /^[^\s/*?#@]+$/.test(key) && URL.canParse(`http://${key}`)
    ? new URL(`http://${key}`).host
    : undefined;
}

/** Takes a table, or the same as JSON text. */
export function compileSettings(input: unknown): Compiled {
  const problems: Problem[] = [];
  const table = readTable(input, problems);
  if (table && table.site === undefined) {
    problems.push({
      path: "site",
      value: undefined,
      message: 'is missing. Add site = "https://example.com".',
    });
  }
  const { hosts = {}, ...top } = checkTable(TOP_KEYS, table ?? {}, "", problems);
  const urlOf = (origin: string | undefined): URL | undefined => (origin ? new URL(origin) : undefined);
  const inherited = new RouteList(top.routes ?? [], "routes");
  const configs: PerHost<Config> = { main: compileConfig(top, inherited, problems), hosts: new Map() };
  const origins: Compiled["origins"] = { main: urlOf(top.origin), hosts: new Map() };

  for (const [key, value] of Object.entries(hosts)) {
    const path = keyPath("hosts", key);
    const host = hostOf(key);
    if (!host || !isTable(value)) {
      const message =
        'is not a table under a bare host. Write "example.org" = { site = "https://example.org" }.';
      problems.push({ path, value, message });
      continue;
    }
    const own = checkTable(HOST_KEYS, value, path, problems);
    const found: Problem[] = [];
    const routes = own.routes ? new RouteList(own.routes, `${path}.routes`) : inherited;
    configs.hosts.set(host, compileConfig({ ...top, ...own }, routes, found));
    // Inherited routes would repeat their problems for every host.
    const known = new Set(problems.map((problem) => problem.path));
    problems.push(...found.filter((problem) => !known.has(problem.path)));
    // A host whose own `origin` is bad must not be served another site's pages.
    origins.hosts.set(host, urlOf(value.origin === undefined ? top.origin : own.origin));
  }
  return { configs: problems.length === 0 ? configs : undefined, draft: configs, origins, problems };
}
