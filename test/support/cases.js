/** Runs cases in the form of test/cases/pages.json through workerd. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { canonicalsIn, headerCanonicals } from "./head.js";
import { HTML, page, reply, trickle } from "./http.js";
import { useSite } from "./worker.js";

export function loadCases(name) {
  return JSON.parse(readFileSync(new URL(`../cases/${name}.json`, import.meta.url), "utf8"));
}

/** A case in short: `head` goes into an ordinary page unless `body` is given, and the rest is expected. */
export function pageCase(
  name,
  { settings, request = "/a", method, head, body = page(head), headers, status = 200, ...expected },
) {
  return {
    name,
    settings,
    request,
    method,
    origin: { status, headers: { ...HTML, ...headers }, body },
    expect: expected,
  };
}

function check(response, { origin, expect: wanted }) {
  const { text, headers } = response;
  expect(response.status).toBe(origin.status);
  expect(response.complete).toBe(true);
  for (const scripting of [true, false])
    expect(canonicalsIn(text, scripting)).toEqual([wanted.tag ?? []].flat());
  expect(headerCanonicals(headers)).toEqual([wanted.header ?? []].flat());
  if (wanted.untouched) expect(text).toBe(origin.body);
  for (const part of wanted.has ?? []) expect(text).toContain(part);
  for (const part of wanted.lacks ?? []) expect(text).not.toContain(part);
  if (wanted.linkHas) expect(headers.link).toContain(wanted.linkHas);
  if (wanted.charsetInSight) expect(text.slice(0, 1024)).toMatch(/<meta charset=[^>]*>/);
  const bodyAt = origin.body.lastIndexOf("<body");
  if (bodyAt >= 0) expect(text.endsWith(origin.body.slice(bodyAt))).toBe(true);
  expect(Object.keys(headers).filter((name) => name.startsWith("canonical-"))).toEqual([]);
}

export function runCases(title, cases) {
  describe(title, () => {
    const keys = [...new Set(cases.map(({ settings }) => JSON.stringify(settings ?? {})))];
    const site = useSite(Object.fromEntries(keys.map((key, index) => [`w${index}`, JSON.parse(key)])));
    const deliveries = {
      whole: ({ body, headers, status }) => reply(body, headers, status),
      "a few bytes at a time": ({ body, headers, status }) =>
        trickle(body, [1, 2, 3, 5 + (body.length >> 5)], headers, status),
    };
    for (const [delivery, handler] of Object.entries(deliveries)) {
      test.each(cases)(`$name, ${delivery}`, async (one) => {
        site.origin.handle = handler(one.origin);
        const worker = site[`w${keys.indexOf(JSON.stringify(one.settings ?? {}))}`];
        check(await worker.send(one.request, { method: one.method }), one);
      });
    }
  });
}
