/** Builds the package into dist/. */
import { execSync } from "node:child_process";
import { chmod, cp, rm } from "node:fs/promises";
import { ROOT, writeStandalone } from "./bundle.ts";

await rm(`${ROOT}dist`, { recursive: true, force: true });
// The Worker and the CLI have different globals, so each has its own tsconfig.
execSync("tsc -p src/cli && tsc", { cwd: ROOT, stdio: "inherit" });
// The HTML report inlines these files as they are.
await cp(`${ROOT}src/cli/report/html/assets`, `${ROOT}dist/cli/report/html/assets`, { recursive: true });
await chmod(`${ROOT}dist/cli/main.js`, 0o755);
await writeStandalone();
