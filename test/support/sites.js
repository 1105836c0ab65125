/** Whole sites on loopback, for the crawler. */
import { randomBytes } from "node:crypto";
import { onTestFinished } from "vitest";
import { prose } from "../../bench/prose.ts";
import { HTML, startOrigin } from "./http.js";

export { prose };

export const canonical = (href) => `<link rel="canonical" href="${href}">`;
export const links = (paths) =>
  paths.map((path) => `<a href="${path.replaceAll("&", "&amp;")}">more</a>`).join(" ");

let served = 0;

/**
 * A page that is hard to compare: its menu and footer are far longer than its content and are not
 * marked as such, and it has a token, a count and a time that change with every request.
 */
export function framed(content, head = "") {
  const token = randomBytes(4).toString("hex");
  return `<!doctype html><html><head><meta charset="utf-8"><title>Shop</title>${head}</head><body>
<div class="top"><div>${prose("menu", 300)}</div></div><div class="content">${content}</div>
<div class="bottom"><p>${prose("footer", 200)}</p><p>Visit ${++served} with ticket ${token} at ${new Date().toISOString()}</p></div></body></html>`;
}

export const article = (topic, words = 30) => `<p>${prose(topic, words)}</p>`;

/** `answer(url)` gives HTML, `{ status, headers, body }`, or nothing for a 404. */
export async function startSite(answer) {
  const site = await startOrigin(async (request, response) => {
    const found = (await answer(new URL(site.url + request.url), request, response)) ?? { status: 404 };
    const { status = 200, headers, body = "" } = typeof found === "string" ? { body: found } : found;
    if (!response.headersSent) response.writeHead(status, { ...HTML, ...headers }).end(body);
  });
  site.asked = () => site.requests.map(({ url }) => url);
  onTestFinished(site.close);
  return site;
}

/** A site of fixed pages, from a function of its own address. Its home page links to all that `listed` allows. */
export function startPages(pagesOf, listed = (path) => !/\.(txt|xml|gz)$/.test(path)) {
  return startSite(({ origin, pathname, search }) => {
    const pages = pagesOf(origin);
    const home = framed(article("home") + links(Object.keys(pages).filter(listed)), canonical(`${origin}/`));
    return { "/": home, ...pages }[pathname + search];
  });
}

/** Findings as sorted "code path" lines. */
export function summary({ findings }, site) {
  return findings.map(({ code, url }) => `${code} ${url.replace(site.url, "")}`).sort();
}
