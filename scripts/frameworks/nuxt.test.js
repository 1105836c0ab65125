import { checkFramework, useApp } from "./framework.js";

checkFramework(useApp("nuxt"), { rewritesLink: true });
