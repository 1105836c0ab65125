/** Writing users' files loses nothing. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkWritable, writeText } from "../../src/cli/io/files.ts";
import { ROOT, run, scratch } from "../support/cli.js";
import { article, framed, links, startSite } from "../support/sites.js";

/** Runs a script that has `writeText`. In `shell`, "$@" stands for that command. */
function inShell(cwd, shell, script) {
  const source = `import { writeText } from ${JSON.stringify(join(ROOT, "src/cli/io/files.ts"))}; ${script}`;
  return run("sh", ["-c", shell, "sh", process.execPath, "--input-type=module", "-e", source], { cwd });
}

describe.skipIf(process.platform === "win32")("on a POSIX system", () => {
  test("a file keeps its mode and its symlink, and a link to no file yet is followed", async () => {
    const folder = scratch({ "real/a.toml": "old" });
    chmodSync(join(folder, "real/a.toml"), 0o660);
    for (const name of ["a.toml", "new.toml"]) {
      const link = join(folder, name);
      symlinkSync(`real/${name}`, link);
      await checkWritable(link);
      await writeText(link, "new");
      expect([lstatSync(link).isSymbolicLink(), readFileSync(link, "utf8")]).toEqual([true, "new"]);
    }
    expect(statSync(join(folder, "real/a.toml")).mode & 0o777).toBe(0o660);
    expect(readdirSync(join(folder, "real"))).toEqual(["a.toml", "new.toml"]);
  });

  test("a write that runs out of room leaves the old file, and no other", async () => {
    const folder = scratch({ "a.toml": "old" });
    const script = `for (const [name, flag] of [["a.toml", "w"], ["b.toml", "wx"]])
      await writeText(name, "x".repeat(9999), flag).catch((error) => console.log(error.message))`;
    const { stdout } = await inShell(folder, 'ulimit -f 1; "$@"', script);
    expect(stdout).toMatch(/^Cannot write a\.toml: .*\nCannot write b\.toml: /);
    expect([readdirSync(folder), readFileSync(join(folder, "a.toml"), "utf8")]).toEqual([["a.toml"], "old"]);
  });

  test("/dev/stdout is written in order with what is printed, to a pipe or a file", async () => {
    const script = 'console.log("a"); await writeText("/dev/stdout", "b\\n"); console.log("c")';
    const { stdout } = await inShell(scratch(), '"$@"; "$@" >out; cat out', script);
    expect(stdout).toBe("a\nb\nc\n".repeat(2));
  });

  test.skipIf(!existsSync("/dev/full"))("standard output on a full disk is an error", async () => {
    const args = [process.execPath, join(ROOT, "src/cli/main.ts"), "--version"];
    const { code, stderr } = await run("sh", ["-c", '"$@" >/dev/full', "sh", ...args]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("standard output: the disk is full")]);
  });

  test("a named pipe is checked without ending its reader, and stays a pipe", async () => {
    const pipe = join(scratch(), "pipe");
    execFileSync("mkfifo", [pipe]);
    const reading = readFile(pipe, "utf8");
    await checkWritable(pipe);
    await writeText(pipe, "rows");
    expect([await reading, statSync(pipe).isFIFO()]).toEqual(["rows", true]);
  });

  test("when the terminal closes, the audit still writes its files", async () => {
    const site = await startSite(({ pathname }) => {
      if (pathname === "/") return framed(article("home") + links(["/slow"]));
      if (pathname !== "/slow") return undefined;
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      child.kill("SIGHUP");
      return new Promise(() => {});
    });
    const folder = scratch();
    const args = [join(ROOT, "src/cli/main.ts"), "audit", site.url, "--csv", "out.csv"];
    const child = spawn(process.execPath, args, { cwd: folder });
    onTestFinished(() => child.kill());
    const [, signal] = await once(child, "exit");
    expect(signal).toBe(null);
    expect(readFileSync(join(folder, "out.csv"), "utf8")).toContain(site.url);
  });
});

test("a folder, a missing folder and a file that must be new are refused", async () => {
  const folder = scratch({ "a.toml": "old" });
  await expect(checkWritable(folder)).rejects.toThrow("it is a folder");
  await expect(checkWritable(join(folder, "no/a.csv"))).rejects.toThrow("no such file or folder");
  await expect(writeText(join(folder, "a.toml"), "new", "wx")).rejects.toThrow("Cannot write");
  expect(readFileSync(join(folder, "a.toml"), "utf8")).toBe("old");
});
