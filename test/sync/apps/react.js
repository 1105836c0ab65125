import { createElement as h } from "react";
import { hydrateRoot } from "react-dom/client";
import { Document } from "./react-document.js";

hydrateRoot(document, h(Document, { site: window.site, firstPath: location.pathname }));
