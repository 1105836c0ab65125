/** Chromium, from the CHROMIUM variable or the PATH. Tests that need it skip without it. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));

/** A new tab, with the errors and requests that it has seen. */
export async function openTab({ skip, onTestFinished }) {
  skip(!executablePath, "Chromium is not installed");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const seen = { errors: [], requests: [] };
  tab.on("pageerror", (error) => seen.errors.push(error.message));
  tab.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  tab.on("request", (request) => seen.requests.push(request.url()));
  return { tab, ...seen };
}
