/** Starts a browser that has no network of its own. */
import { stripVTControlCharacters } from "node:util";
import type { Browser } from "playwright-core";
import { CannotRun } from "../io/cannot-run.ts";
import { warn } from "../io/output.ts";
import { findBrowsers, INSTALL_BROWSER, loadPlaywright } from "./installed.ts";

/**
 * No name and no address resolves. A page's requests are paused, and made for it in Node. Whatever takes
 * another way (a WebSocket, a service worker, a pop-up, a speculative load) thus goes nowhere.
 */
const NO_NETWORK = [
  "--host-resolver-rules=MAP * ~NOTFOUND",
  // WebRTC asks no resolver for an address. Its TCP goes to this proxy, which cannot be found.
  "--proxy-server=http://nowhere.invalid",
  "--proxy-bypass-list=<-loopback>",
  // Its UDP is off. Chrome and its headless shell each know one of these.
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--disable-background-networking",
  "--block-new-web-contents",
];

/** A first start on a busy CI machine can take most of a minute. */
const START_TIMEOUT_MS = 60_000;
const MAX_REASON_LENGTH = 200;

function reasonOf(error: unknown): string {
  const lines = stripVTControlCharacters((error as Error).message).split("\n");
  const said = lines.findLast((line) => line.includes("][err] "))?.replace(/.*?\]\[err\] /, "");
  return (said ?? lines[0]?.replace(/^browserType\.launch: /, "") ?? "").slice(0, MAX_REASON_LENGTH);
}

/** `mixesContent` lets a page that is shown at its public https URL load from a staging host on http. */
export async function launch(mixesContent: boolean): Promise<Browser> {
  const playwright = loadPlaywright();
  // The sandbox refuses root, and many containers lack what it needs.
  const sandboxes = process.getuid?.() === 0 ? [false] : [true, false];
  let failure: string | undefined;
  for (const executablePath of findBrowsers(playwright)) {
    for (const chromiumSandbox of sandboxes) {
      try {
        const browser = await playwright.launch({
          executablePath,
          chromiumSandbox,
          args: [...NO_NETWORK, ...(mixesContent ? ["--allow-running-insecure-content"] : [])],
          timeout: START_TIMEOUT_MS,
          // Playwright would exit before the report is written. The browser ends with its pipe in any case.
          handleSIGINT: false,
          handleSIGTERM: false,
          handleSIGHUP: false,
        });
        if (!chromiumSandbox)
          warn("The browser's sandbox cannot run here. Render only sites that you trust.");
        return browser;
      } catch (error) {
        if (!chromiumSandbox) failure ??= `${executablePath} did not start (${reasonOf(error)})`;
      }
    }
  }
  throw new CannotRun(
    `The browser ${failure}. Set CHROMIUM to the path of a Chrome, Edge or Chromium that works, or run: ${INSTALL_BROWSER}`,
  );
}
