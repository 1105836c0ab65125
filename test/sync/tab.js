/** Tabs of one Chromium, and what their documents say. */
import { afterAll } from "vitest";
import { openTab } from "../support/browser.js";

/** Runs in the page. The timer ends behind the script's own, which is shorter and was started first. */
async function readDocument() {
  await new Promise((resolve) => setTimeout(resolve, 60));
  const values = (selector, name) =>
    [...document.querySelectorAll(selector)].map((tag) => tag.getAttribute(name));
  return {
    head: values("head link[rel=canonical]", "href"),
    body: values("body link[rel=canonical]", "href"),
    og: values('meta[property="og:url"]', "content"),
  };
}

/**
 * Gives `visit(context, url, prepare)`, which loads a page. A new tab is slow to open, so tests share one.
 * A test with a `prepare` script, which runs before the page's own, gets a tab to itself.
 */
export function useTabs() {
  let sharedTab;
  afterAll(() => sharedTab?.context().browser().close());
  return async ({ skip, onTestFinished }, url, prepare) => {
    sharedTab ??= (await openTab({ skip, onTestFinished() {} })).tab;
    const tab = prepare ? await sharedTab.context().browser().newPage() : sharedTab;
    const errors = [];
    const messages = [];
    tab.on("pageerror", (error) => errors.push(error.message));
    tab.on("console", (message) => {
      messages.push(message.text());
      if (message.type() === "error") errors.push(message.text());
    });
    onTestFinished(() =>
      prepare ? tab.close() : tab.removeAllListeners("console").removeAllListeners("pageerror"),
    );
    if (prepare) await tab.addInitScript(prepare);
    const response = await tab.goto(String(url));
    const read = () => tab.evaluate(readDocument);
    const after = async (action, argument) => {
      await tab.evaluate(action, argument);
      return read();
    };
    return { tab, errors, messages, response, read, after };
  };
}

/** What `read` is to give. */
export function says(head, { body = [], og = [] } = {}) {
  return { head: head ? [head] : [], body, og };
}
