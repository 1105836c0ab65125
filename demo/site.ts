/** The demo's origin. It answers at any URL and writes no canonical. */
import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { inlineToml } from "../src/cli/io/inline-toml.ts";
import { encodeValue } from "../src/head/encoding.ts";
import type { Settings } from "../src/settings/settings.ts";

export const DEMO_SETTINGS: Settings = {
  site: "http://www.domain.com",
  exclude: ["session", "source"],
  extensions: ["html"],
  routes: [
    { path: "/:controller/:action?/:id?" },
    { path: "/someMapping/:id", params: { controller: "example", action: "mapped" } },
    { path: "/index", canonical: "/" },
  ],
};

const EXAMPLES: Record<string, string[]> = {
  "One page, many spellings": [
    "/example/simple",
    "/example/simple/",
    "/example/simple.html",
    "/example?action=simple",
  ],
  "Parameters are sorted": ["/example/simple?a=1&z=2", "/example/simple?z=2&a=1"],
  "Excluded and tracking parameters are removed": [
    "/example/simple?a=1&source=fb&z=2",
    "/example/simple?z=2&session=12345&a=1&source=fb",
    "/example/simple?utm_source=news&gclid=1",
  ],
  "The most specific route names the page": [
    "/example/mapped?id=extra",
    "/example/mapped/extra",
    "/someMapping/extra",
    "/example/mapped?z=2&source=fb&id=extra",
  ],
  "A route gives its own canonical": ["/index", "/index?z=2&session=1&a=1"],
  "No route matches": ["/a/b/c/d?z=1&source=x&a=2"],
};

const ASSETS: Record<string, string> = { "/demo.css": "text/css", "/demo.js": "text/javascript" };

function page(): string {
  const groups = Object.entries(EXAMPLES).map(([title, urls]) => {
    const rows = urls.map(encodeValue).map((url) => `<tr><td><a href="${url}">${url}</a></td><td></td></tr>`);
    return `<tbody><tr><th colspan="2" scope="rowgroup">${title}</th></tr>${rows.join("")}</tbody>`;
  });
  const { routes = [], ...rest } = DEMO_SETTINGS;
  const toml = [
    "[vars.CANONICAL]",
    ...Object.entries(rest).map(([key, value]) => `${key} = ${inlineToml(value)}`),
    `routes = [\n${routes.map((route) => `  ${inlineToml(route)},\n`).join("")}]`,
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>edge-canonical demo</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/demo.css">
<script type="module" src="/demo.js"></script>
</head>
<body>
<h1>edge-canonical</h1>
<p>This site answers at any URL and writes no canonical link. The Worker in front of it adds one.</p>
<dl>
<dt>You asked for</dt><dd id="asked"></dd>
<dt>The head says</dt><dd id="found"></dd>
<dt>The reason</dt><dd id="reason"></dd>
</dl>
<h2>Try these</h2>
<table>${groups.join("\n")}</table>
<h2>The settings</h2>
<pre>${toml.join("\n")}</pre>
</body>
</html>
`;
}

export const demoSite: RequestListener = ({ url = "/" }, response) => {
  const type = ASSETS[url];
  response.writeHead(200, { "content-type": `${type ?? "text/html"}; charset=utf-8` });
  response.end(type ? readFileSync(new URL(`.${url}`, import.meta.url)) : page());
};
