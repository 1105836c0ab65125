import { checkFramework, useApp } from "./framework.js";

checkFramework(useApp("turbo"), { fetchesPages: true });
