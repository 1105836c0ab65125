import { createElement as h, useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { Helmet, HelmetProvider } from "react-helmet-async";
import { ownCanonical, startRouter } from "./router.js";

function App() {
  const [path, setPath] = useState(location.pathname);
  useEffect(() => startRouter(setPath), []);
  const url = ownCanonical(window.site, path);
  const tags = url
    ? [h("link", { rel: "canonical", href: url }), h("meta", { property: "og:url", content: url })]
    : [];
  return h(HelmetProvider, null, h(Helmet, null, ...tags), h("h1", null, path));
}

createRoot(document.querySelector("#app")).render(h(App));
