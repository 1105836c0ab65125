/** The Workers that the product is measured against. All reach the origin as it does, by the ORIGIN binding. */

export const PASS_THROUGH = "export default { fetch: (request, env) => env.ORIGIN.fetch(request) };";

/** What people paste: a rewriter over the whole page. Tuned, it leaves compression to the edge. */
export function snippet(tuned: boolean): string {
  return `export default {
    async fetch(request, env) {
      const response = await env.ORIGIN.fetch(request);
      if (!response.headers.get("content-type")?.includes("text/html")) return response;
      const link = '<link rel="canonical" href="https://example.com' + new URL(request.url).pathname + '">';
      const page = new HTMLRewriter()
        .on('link[rel="canonical"]', { element: (element) => void element.remove() })
        .on("head", { element: (element) => void element.append(link, { html: true }) })
        .transform(response);
      ${tuned ? 'page.headers.delete("content-encoding");' : ""}
      return page;
    },
  };`;
}
