/** Builds the package into dist/. */
import { execSync } from "node:child_process";
import { chmod, rm } from "node:fs/promises";
import { ROOT, writeStandalone } from "./bundle.ts";

await rm(`${ROOT}dist`, { recursive: true, force: true });
// The Worker and the CLI have different globals, so each has its own tsconfig.
execSync("tsc -p src/cli && tsc", { cwd: ROOT, stdio: "inherit" });
await chmod(`${ROOT}dist/cli/main.js`, 0o755);
await writeStandalone();
