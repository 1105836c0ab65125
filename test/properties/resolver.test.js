import * as fc from "fast-check";
import { expect, test } from "vitest";
import { hosts, pairs, paths, resolverFor, settings, urls } from "../support/generated-urls.js";
import { runs } from "../support/runs.js";

const someUrls = fc.array(urls, { minLength: 8, maxLength: 8 });

test("a canonical never resolves to another URL", async () => {
  await fc.assert(
    fc.property(settings, someUrls, (generated, list) => {
      const resolve = resolverFor(generated);
      for (const { canonical } of list.map((url) => resolve(url))) {
        if (canonical !== null) expect(resolve(canonical).canonical ?? canonical).toBe(canonical);
      }
    }),
    runs(1500),
  );
});

test("no request changes the host, and a canonical is an ASCII URL that parsers leave as it is", async () => {
  const hostile = fc.tuple(
    hosts,
    fc.constantFrom("//", "/\\", "/@", "/..//", "/"),
    fc.string({ unit: "binary" }),
  );
  await fc.assert(
    fc.property(settings, someUrls, hostile, (generated, list, pieces) => {
      const resolve = resolverFor(generated);
      for (const { canonical } of [...list, pieces.join("")].map((url) => resolve(url))) {
        if (canonical === null) continue;
        expect(new URL(canonical).origin).toBe(new URL(generated.site).origin);
        expect(new URL(canonical).href).toBe(canonical);
        expect(canonical).toMatch(/^(?:[\w\-.~!$&'()*+,;=:@/?]|%[\da-f]{2})+$/i);
      }
    }),
    runs(1000),
  );
});

test("the order of parameters does not matter", async () => {
  const nameOf = (pair) => [...new URLSearchParams(pair).keys()][0];
  // Repeats keep their order, and a first pair like `a/b` its place, so neither is shuffled.
  const orders = pairs
    .map((list) => list.filter((pair) => pair.includes("=") && !/[&;]/.test(pair)))
    .map((list) =>
      list.filter((pair, index) => list.findIndex((other) => nameOf(other) === nameOf(pair)) === index),
    )
    .chain((list) => fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })));
  await fc.assert(
    fc.property(settings, hosts, paths, orders, (generated, host, path, [one, other]) => {
      const resolve = resolverFor(generated);
      const canonicalOf = (query) => resolve(`${host}${path}?${query.join("&")}`).canonical;
      expect(canonicalOf(other)).toBe(canonicalOf(one));
    }),
    runs(1500),
  );
});

test("by default, a query keeps its names and values", async () => {
  const resolve = resolverFor({ site: "https://example.com", tracking: false });
  const text = fc.string({ unit: fc.constantFrom(..."ab=&+%2 0fF;/?'[é") });
  await fc.assert(
    fc.property(text, (query) => {
      const sent = new URL(`https://example.com/?x=1&${query}`);
      const got = new URL(resolve(sent).canonical);
      sent.searchParams.sort();
      got.searchParams.sort();
      expect([...got.searchParams]).toEqual([...sent.searchParams]);
    }),
    runs(1000),
  );
});
