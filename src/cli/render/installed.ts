/** Finds playwright-core and a browser on the user's machine. Only `--render` needs either. */
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import type { BrowserType } from "playwright-core";
import { CannotRun } from "../io/cannot-run.ts";

export const INSTALL_BROWSER = "npx playwright-core install chromium";

const ON_PATH = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
];
const ON_MAC = ["Google Chrome", "Microsoft Edge", "Chromium"];
const ON_WINDOWS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
  "Chromium/Application/chrome.exe",
];

/** The user's own project comes first, as the CLI may be installed elsewhere. */
export function loadPlaywright(): BrowserType {
  for (const from of [join(process.cwd(), "package.json"), import.meta.url]) {
    const require = createRequire(from);
    try {
      require.resolve("playwright-core");
    } catch {
      continue;
    }
    return (require("playwright-core") as { chromium: BrowserType }).chromium;
  }
  throw new CannotRun(
    "--render needs playwright-core, which is not installed here. Run: npm install --save-dev playwright-core",
  );
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(name: string): string[] {
  const folders = process.env.PATH?.split(delimiter).filter(Boolean) ?? [];
  return folders.map((folder) => join(folder, name));
}

function usualPlaces(): string[] {
  if (process.platform === "win32") {
    const roots = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap(
      (name) => process.env[name] ?? [],
    );
    return ON_WINDOWS.flatMap((file) => roots.map((root) => join(root, file)));
  }
  const roots = process.platform === "darwin" ? ["/Applications", join(homedir(), "Applications")] : [];
  const apps = ON_MAC.flatMap((name) => roots.map((root) => join(root, `${name}.app/Contents/MacOS`, name)));
  return [...apps, ...ON_PATH.flatMap(onPath)];
}

/** The programs to try, in order. There is at least one. */
export function findBrowsers(playwright: BrowserType): string[] {
  const named = process.env.CHROMIUM;
  if (named) {
    const found = [resolve(named), ...onPath(named)].find(isFile);
    if (found) return [found];
    throw new CannotRun(
      `CHROMIUM is ${JSON.stringify(named)}, which is not a program. Set it to the file of Chrome, Edge or Chromium, or unset it. To install a browser, run: ${INSTALL_BROWSER}`,
    );
  }
  const found = [...usualPlaces(), playwright.executablePath()].filter(isFile);
  if (found.length > 0) return found;
  throw new CannotRun(
    `--render needs Chrome, Edge or Chromium, and none was found. Set CHROMIUM to the path of one, or run: ${INSTALL_BROWSER}`,
  );
}
