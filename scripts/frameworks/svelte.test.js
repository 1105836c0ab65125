import { describe, expect, test } from "vitest";
import { checkFramework, OURS, THEIRS, useApp } from "./framework.js";

const open = useApp("svelte");

checkFramework(open, {});

describe.for(["bare", "off", "on"])("%s", (server) => {
  test.for([
    { path: "/steer", bare: [], heading: "Steer", meta: "DESCRIPTION" },
    { path: "/twice", bare: [`${THEIRS}/twice`, `${THEIRS}/twice`], heading: "Twice", meta: "About /twice" },
    { path: "/set", bare: [], heading: "Set", ours: "/own" },
    { path: "/pre", bare: [], heading: "Pre" },
  ])("$path hydrates", async ({ path, bare, heading, meta, ours = path }, context) => {
    const page = await open(context, server, path);
    await page.shows(server === "bare" ? bare : [OURS + ours]);
    await page.pressButton();
    expect(await page.tab.textContent("h1")).toBe(heading);
    if (meta) expect(await page.tab.getAttribute("[name=description]", "content")).toBe(meta);
    await page.click("/own");
    if (server !== "off") await page.shows([`${THEIRS}/own`]);
    expect(page.errors).toEqual([]);
  });

  test("/onload keeps its link as it adds a parameter", async (context) => {
    const page = await open(context, server, "/onload");
    await page.tab.waitForURL(/variant=1/);
    await page.shows([`${server === "bare" ? THEIRS : OURS}/onload`]);
    expect(page.errors).toEqual([]);
  });
});

test("a link that Svelte keeps through a navigation gets the app's URL back", async (context) => {
  const page = await open(context, "on", "/own");
  await page.tab.click('nav a[href="/own?ref=nav"]');
  await page.shows([`${THEIRS}/own`]);
  await page.tab.goBack();
  await page.shows([`${OURS}/own`]);
});

test("tags that Svelte writes to follow it, and are ours again after Back", async (context) => {
  const page = await open(context, "on", "/p/7");
  await page.click("/p/8");
  await page.shows([`${THEIRS}/p/8`]);
  expect((await page.read()).og).toEqual([`${THEIRS}/p/8`]);
  await page.back();
  await page.shows([`${OURS}/p/7`]);
  expect((await page.read()).og).toEqual([`${OURS}/p/7`]);
});
