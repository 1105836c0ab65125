/** Sites that know which of their URLs are one page, so that settings can be judged without `suggest`'s own eyes. */
import { onTestFinished } from "vitest";
import { scratch } from "./cli.js";
import { canonicalsIn } from "./head.js";
import { inProcess } from "./in-process.js";
import { article, framed, links, startSite } from "./sites.js";
import { startWorkers } from "./worker.js";

export const redirect = (location) => ({ status: 301, headers: { location } });

/**
 * `pageAt(url)` gives the name of the page there, `{ name, head, more }`, a whole response, or nothing.
 * The page named "home" links to `linked`.
 */
export async function startKnownSite(linked, pageAt) {
  const read = (url) => {
    const page = pageAt(url) ?? (url.pathname + url.search === "/" ? "home" : undefined);
    return typeof page === "string" ? { name: page } : page;
  };
  const site = await startSite((url) => {
    const page = read(url);
    if (page?.name === undefined) return page;
    const { name, head = "", more = "", text = `<h1>${name}</h1>${article(name, 60)}` } = page;
    return framed(text + more + (name === "home" ? links(linked) : ""), head);
  });
  return Object.assign(site, { linked, nameAt: (path) => read(new URL(site.url + path))?.name });
}

export function runSuggest(site, flags = [], folder = scratch()) {
  return inProcess(folder, ["suggest", site.url, ...flags]);
}

export async function suggestFor(site, ...flags) {
  return (await runSuggest(site, ["--json", ...flags])).json;
}

/** The settings of each rule for review. */
export function forReview({ review }) {
  return review.map(({ settings }) => settings);
}

export function evidenceOn({ evidence }, name) {
  return evidence.find((entry) => entry.name === name);
}

export async function startWorkerFor(site, settings) {
  const { worker, close } = await startWorkers({ worker: { settings: { ...settings, origin: site.url } } });
  onTestFinished(close);
  return worker;
}

/** Asks the real Worker for the linked URLs and `more`. Lists those that name another page, and copies left apart. */
export async function judgeByWorker(site, settings, more = []) {
  const worker = await startWorkerFor(site, settings);
  const { origin } = new URL(settings.site);
  const [wrong, left, named] = [[], [], new Map()];
  for (const path of new Set(["/", ...site.linked, ...more])) {
    const name = site.nameAt(path);
    const [canonical] = canonicalsIn((await worker.send(origin + path)).text);
    if (name === undefined || canonical === undefined) continue;
    const target = canonical.startsWith(`${origin}/`) ? canonical.slice(origin.length) : undefined;
    if (target === undefined || site.nameAt(target) !== name) wrong.push(path);
    else if ((named.get(name) ?? target) !== target) left.push(path);
    else named.set(name, target);
  }
  return { wrong, left };
}
