/** Finds the settings that apply to a host. */
import { isSameOrTwin } from "../resolve/site.ts";
import type { Config } from "./config.ts";

export interface PerHost<Value> {
  main: Value;
  hosts: Map<string, Value>;
}

/** The value for a request's host: by host and port, else by name alone, else the main one. */
export function configFor<Value>({ main, hosts }: PerHost<Value>, host: string): Value {
  if (hosts.size === 0) return main;
  const key = hosts.has(host) ? host : host.replace(/:\d+$/, "");
  return hosts.has(key) ? (hosts.get(key) as Value) : main;
}

/**
 * The settings for a URL that a page or a file names: those under its host in `hosts`, else those of `sites`
 * whose `site` has its host, with or without `www.`. `undefined` means that it is another site's.
 */
export function ownerOf(
  { main, hosts }: PerHost<Config>,
  host: string,
  sites: readonly Config[] = [main, ...hosts.values()],
): Config | undefined {
  return (
    hosts.get(host) ??
    sites.find(({ site }) => site.host === host) ??
    sites.find(({ site }) => isSameOrTwin(host, site.host))
  );
}
