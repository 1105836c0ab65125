import { createHead } from "unhead/client";
import { ownCanonical, startRouter } from "./router.js";

const head = createHead();
const entry = head.push({});

function show(path) {
  const url = ownCanonical(window.site, path);
  entry.patch({
    title: path,
    link: url ? [{ rel: "canonical", href: url }] : [],
    meta: url ? [{ property: "og:url", content: url }] : [],
  });
  document.querySelector("#app").innerHTML = `<h1>${path}</h1>`;
}

show(location.pathname);
startRouter(show);
window.retitle = (title) => head.push({ title });
