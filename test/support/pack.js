/** Packs the package as a release would. */
import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.js";

/** Gives the tarball's path. Packing rebuilds dist/, which other tests are reading, so it works on a copy in `folder`. */
export function pack(folder) {
  for (const name of ["src", "scripts", "docs", "package.json", "tsconfig.json"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const output = execFileSync("npm", ["pack", "--silent"], { cwd: folder, encoding: "utf8", stdio: "pipe" });
  return join(folder, output.trim().split("\n").at(-1));
}
