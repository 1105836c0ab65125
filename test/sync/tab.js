/** Tabs of one Chromium, and what their documents say. */
import { afterAll } from "vitest";
import { openTab } from "../support/browser.js";

/** Runs in the page. Two timers in a row end behind the script's pass, and the one that it may cause. */
async function readDocument() {
  for (const _ of [1, 2]) await new Promise((resolve) => setTimeout(resolve, 60));
  const values = (selector, name) =>
    [...document.querySelectorAll(selector)].map((tag) => tag.getAttribute(name));
  return {
    head: values("head link[rel=canonical]", "href"),
    body: values("body link[rel=canonical]", "href"),
    og: values('meta[property="og:url"]', "content"),
  };
}

/** Gives `visit(context, url)`, which loads a page in a new tab. */
export function useTabs() {
  let profile;
  afterAll(() => profile?.browser().close());
  return async ({ skip, onTestFinished }, url, prepare) => {
    profile ??= await (await openTab({ skip, onTestFinished() {} })).tab.context().browser().newContext();
    const tab = await profile.newPage();
    onTestFinished(() => tab.close());
    const errors = [];
    tab.on("pageerror", (error) => errors.push(error.message));
    tab.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    if (prepare) await tab.addInitScript(prepare);
    const response = await tab.goto(String(url));
    const read = () => tab.evaluate(readDocument);
    const after = async (action, argument) => {
      await tab.evaluate(action, argument);
      return read();
    };
    return { tab, errors, response, read, after };
  };
}

/** What `read` is to give. */
export function says(head, { body = [], og = [] } = {}) {
  return { head: head ? [head] : [], body, og };
}
