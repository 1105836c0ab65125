/** Literal snapshots, so that a check is tested without a server. */
import { findingsIn } from "../../src/cli/checks/finding.ts";
import { readPage } from "../../src/cli/page/read-page.ts";
import { snapshotOf } from "../../src/cli/snapshot/snapshot.ts";
import { Scope } from "../../src/cli/url/scope.ts";
import { article, canonical, links } from "./sites.js";

export const HOST = "https://example.com";

/** A page about `topic` whose canonical is the path `named`, if that is given. */
export const about = (topic, named, head = "", more = "") =>
  `<!doctype html><html><head><title>${topic}</title>${named ? canonical(HOST + named) : ""}${head}</head><body><main><h1>${topic}</h1>${article(topic)}</main><nav>${more}</nav></body></html>`;

export const redirect = (location) => ({ status: 302, headers: { location } });

/** An answer is HTML, or `{ status, headers, body }`. */
export function readAnswer(url, answer) {
  const { status = 200, headers, body = "" } = typeof answer === "string" ? { body: answer } : answer;
  const all = new Headers({ "content-type": "text/html", ...headers });
  return readPage(url, { status, headers: all, body: Buffer.from(body), cut: false });
}

/** `answers` are by path. Unless they hold a home page, one is added that links to all of them. */
export function snapshot(answers, { host = HOST, site, ...fields } = {}) {
  const scope = new Scope(new URL(host), site && new URL(site));
  const home = about("home", undefined, canonical(`${site ?? host}/`), links(Object.keys(answers)));
  const reads = Object.entries({ "/": home, ...answers }).map(([path, answer]) =>
    readAnswer(host + path, answer),
  );
  const inbound = new Map();
  for (const { page, found } of reads) {
    for (const key of new Set(found.map((url) => scope.key(url)))) {
      const { count = 0, from = [] } = inbound.get(key) ?? {};
      if (key !== page.url) inbound.set(key, { count: count + 1, from: [...from, page.url] });
    }
  }
  const pages = reads.map(({ page }) => page);
  return { ...snapshotOf(scope, pages), inbound, start: pages[0], ...fields };
}

export function sitemapOf(paths, fields) {
  const listed = new Set(paths.map((path) => HOST + path));
  return {
    files: new Set([`${HOST}/sitemap.xml`]),
    listed,
    withHreflang: new Set(),
    problems: [],
    ...fields,
  };
}

/** Findings as sorted "code path" lines. */
export const found = (given) =>
  findingsIn(given)
    .map(({ code, url }) => `${code} ${url.replace(given.scope.given.origin, "")}`)
    .sort();
