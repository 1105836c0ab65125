/** The browser that `--render` would use. Tests that need one skip without it. */
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { findBrowsers } from "../../src/cli/render/installed.ts";

function findBrowser() {
  try {
    return findBrowsers(chromium)[0];
  } catch {
    return undefined;
  }
}

const installed = findBrowser();
export const hasBrowser = installed !== undefined;
if (hasBrowser && process.platform !== "win32") {
  process.env.REAL_BROWSER ??= installed;
  process.env.CHROMIUM = fileURLToPath(new URL("lean-browser.sh", import.meta.url));
}
const executablePath = findBrowser();

/** A new tab, with the errors and requests that it has seen. */
export async function openTab({ skip, onTestFinished }) {
  skip(!hasBrowser, "Chromium is not installed");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const seen = { errors: [], requests: [] };
  tab.on("pageerror", (error) => seen.errors.push(error.message));
  tab.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  tab.on("request", (request) => seen.requests.push(request.url()));
  return { tab, ...seen };
}
