import { expect, test } from "vitest";
import { createResolver } from "../src/resolver.ts";
import { loadCases } from "./support/cases.js";

test.each([...loadCases("field-urls"), ...loadCases("grails")])("$name", ({ settings, urls }) => {
  const resolve = createResolver(settings);
  expect(Object.fromEntries(Object.keys(urls).map((url) => [url, resolve(url).canonical]))).toEqual(urls);
});
