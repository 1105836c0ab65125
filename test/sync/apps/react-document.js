/** A React app that renders the whole document, as Next.js and React Router do. */
import { Fragment, createElement as h, Suspense, use, useEffect, useState } from "react";
import { ownCanonical, startRouter } from "./router.js";

function Metadata({ site, path, delay }) {
  if (delay) use(delay);
  const url = ownCanonical(site, path);
  if (path === "/noindex") return h("meta", { name: "robots", content: "noindex" });
  return (
    url &&
    h(
      Fragment,
      null,
      h("link", { rel: "canonical", href: url }),
      h("meta", { property: "og:url", content: url }),
    )
  );
}

/** With `delay`, the metadata is streamed, from a hidden wrapper like that of Next.js. */
export function Document({ site, firstPath, delay }) {
  const [path, setPath] = useState(firstPath);
  useEffect(() => startRouter(setPath), []);
  return h(
    "html",
    null,
    h("head", null, h("meta", { charSet: "utf-8" }), h("script", null, `window.site = "${site}"`)),
    h(
      "body",
      null,
      h("div", { hidden: true }, h(Suspense, null, h(Metadata, { key: path, site, path, delay }))),
      h("h1", null, path),
    ),
  );
}
