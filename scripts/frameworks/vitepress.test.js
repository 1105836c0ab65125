import { test } from "vitest";
import { checkFramework, THEIRS, useApp } from "./framework.js";

const open = useApp("vitepress");

checkFramework(open, {});

// VitePress adopts a tag only if it is exactly as VitePress wrote it. docs/rendered-head.md states this limit.
test.for([
  { link: "that the Worker left as it was goes", server: "sameSite", left: [] },
  { link: "that the Worker changed stays, with the app's URL,", server: "on", left: [`${THEIRS}/own`] },
])("a link $link when the next page has none", async ({ server, left }, context) => {
  const page = await open(context, server, "/own");
  await page.click("/none");
  await page.shows(left);
  await page.click("/p/8");
  await page.shows([`${THEIRS}/p/8`]);
});
