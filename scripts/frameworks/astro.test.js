import { checkFramework, useApp } from "./framework.js";

checkFramework(useApp("astro"), { fetchesPages: true });
