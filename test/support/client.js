/** The CLI's HTTP client, for a site on loopback. */
import { HttpClient } from "../../src/cli/fetch/client.ts";
import { Scope } from "../../src/cli/url/scope.ts";

export function clientFor(site, { publicSite, ...options } = {}) {
  const scope = new Scope(new URL(site.url), publicSite && new URL(publicSite));
  return new HttpClient(scope, { timeout: 30, maxSize: 5, ...options }, new AbortController().signal);
}
