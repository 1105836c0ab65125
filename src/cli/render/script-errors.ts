/** The errors that a page's scripts throw. */
import type { Page } from "playwright-core";

/** Keeps a message to about two lines. */
const MAX_LENGTH = 200;
/** An error object in a line of the console: its name and message, and further down its stack. */
const LOGGED_ERROR = /\b\w*Error: .*/;
const STACK = /\n +at /;

/** Frameworks catch what a component throws, log it, and show an error page. So a logged error counts too. */
export function onScriptError(page: Page, listener: (error: string) => void): void {
  const report = (text: string): void => listener(text.replace(/\n.*/s, "").slice(0, MAX_LENGTH));
  page.on("pageerror", ({ name, message }) => report([name, message].filter(Boolean).join(": ")));
  page.on("console", (line) => {
    const text = line.text();
    const logged = line.type() === "error" && STACK.test(text) && LOGGED_ERROR.exec(text);
    if (logged) report(logged[0]);
  });
}
