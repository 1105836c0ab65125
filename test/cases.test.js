import { describe, expect, test } from "vitest";
import { loadCases, runCases } from "./support/cases.js";
import { canonicalsIn } from "./support/head.js";
import { page, reply } from "./support/http.js";
import { useSite } from "./support/worker.js";

describe("urls.json", () => {
  const groups = loadCases("urls");
  const site = useSite(Object.fromEntries(groups.map(({ settings }, index) => [`w${index}`, settings])));
  groups.forEach(({ name, urls }, index) => {
    test.each(Object.entries(urls))(`${name}: %s`, async (request, canonical) => {
      site.origin.handle = reply(page());
      expect(canonicalsIn((await site[`w${index}`].send(request)).text)).toEqual(
        canonical ? [canonical] : [],
      );
    });
  });
});

runCases("pages.json", loadCases("pages"));
runCases("field-pages.json", loadCases("field-pages"));
runCases("app-pages.json", loadCases("app-pages"));
runCases("site.json", loadCases("site"));
