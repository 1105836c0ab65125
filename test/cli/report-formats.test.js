/** An audit's result in the terminal, in CSV and in JSON. */
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { changeOf } from "../../src/cli/analyse/changes.ts";
import { emptyPage } from "../../src/cli/page/page.ts";
import { csvReport } from "../../src/cli/report/csv.ts";
import { jsonInspection, terminalInspection } from "../../src/cli/report/inspection.ts";
import { jsonReport } from "../../src/cli/report/json.ts";
import { changesOf } from "../../src/cli/report/preview.ts";
import { terminalReport } from "../../src/cli/report/terminal.ts";
import {
  change,
  duplicateSet,
  found,
  NOTICE,
  numbered,
  PUBLIC,
  reportOf,
  STAGING,
} from "../support/reports.js";

const csvOf = (report) => parse(csvReport(report), { bom: true });
const verdictOf = (report) => terminalReport(report).at(-1);

test.for([
  { what: "the crawled host", from: `${STAGING}/a?x=1`, effect: "same-page", hostOnly: true },
  { what: "a private host", from: "http://localhost:3000/a?x=1", effect: "same-page", hostOnly: true },
  { what: "http and no www", from: "http://example.com/a?x=1", effect: "same-page", hostOnly: true },
  {
    what: "a subdomain, with other escapes",
    from: "https://origin.example.com/%61?x=1",
    effect: "same-page",
    hostOnly: true,
  },
  {
    what: "another order of parameters",
    from: `${PUBLIC}/a?y=2&x=1`,
    to: `${PUBLIC}/a?x=1&y=2`,
    effect: "same-page",
  },
  {
    what: "another order of values",
    from: `${PUBLIC}/a?x=2&x=1`,
    to: `${PUBLIC}/a?x=1&x=2`,
    effect: "other-page",
  },
  { what: "a partner's host", from: "https://partner.example.org/a?x=1", effect: "other-page" },
  { what: "another query", from: `${STAGING}/a`, effect: "other-page" },
  { what: "a trailing slash", from: `${PUBLIC}/a/?x=1`, effect: "other-page" },
  { what: "conflicting canonicals", from: `${PUBLIC}/a?x=1 ${PUBLIC}/b`, effect: "other-page" },
  { what: "no web URL", from: "file:///a?x=1", effect: "other-page" },
  { what: "none, to itself", kind: "added", from: null, effect: "added" },
  { what: "none, to another page", kind: "added", from: null, to: `${PUBLIC}/a`, effect: "other-page" },
  {
    what: "none, to another site",
    kind: "added",
    from: null,
    to: "https://example.org/a?x=1",
    effect: "other-page",
  },
  { what: "a canonical, to none", kind: "removed", from: `${PUBLIC}/a`, to: null, effect: "removed" },
  {
    what: "a canonical, to a redirect there",
    kind: "redirected",
    from: `${PUBLIC}/a`,
    to: `${PUBLIC}/a`,
    effect: "redirected",
  },
  { what: "none, to a redirect", kind: "redirected", from: null, to: `${PUBLIC}/a`, effect: "other-page" },
])(
  "a change from $what is $effect",
  ({ kind = "replaced", from, to = `${PUBLIC}/a?x=1`, effect, hostOnly = false }) => {
    const changes = [change(kind, "/a?x=1", from, to), change("unchanged", "/", `${PUBLIC}/`, `${PUBLIC}/`)];
    expect(changesOf(reportOf([], { changes }))[0]).toMatchObject({ effect, hostOnly });
  },
);

test("a host that most pages name is an address of the site", () => {
  const changes = numbered("/p/", 3).map((path) =>
    change("replaced", path, `https://old.example${path}`, PUBLIC + path),
  );
  expect(jsonReport(reportOf([], { changes })).changes.map(({ hostOnly }) => hostOnly)).toEqual([
    true,
    true,
    true,
  ]);
});

test("a stub that refreshes counts as a redirect, and not as a page that gets a canonical", () => {
  const links = [{ place: "head", href: `${PUBLIC}/manual/`, url: `${PUBLIC}/manual/`, disqualifiers: [] }];
  const stub = {
    ...emptyPage(`${STAGING}/manual/`, 200),
    links,
    redirect: `${STAGING}/manual/en/`,
    refreshes: true,
  };
  expect(changeOf({ ...stub, before: [] })).toBeUndefined();
  expect(changeOf({ ...stub, before: [`${PUBLIC}/manual/en/`] }).kind).toBe("replaced");
});

test("the preview leads with the pages that would name another page, and counts them in the verdict", () => {
  const report = reportOf(["/a", "/b", "/list?page=2"], {
    findings: [found("chain", "/a")],
    changes: [
      change("replaced", "/a", `${STAGING}/a`, `${PUBLIC}/a`),
      change("replaced", "/b", `${STAGING}/caf%c3%a9`, `${PUBLIC}/b`),
      change("added", "/list?page=2", null, `${PUBLIC}/list`),
    ],
  });
  expect(terminalReport(report).slice(1, 6)).toEqual([
    expect.stringContaining("Canonical names another page (2)"),
    "    /b  /café -> /b",
    "    /list?page=2  none -> /list",
    expect.stringContaining("Only the host or spelling changes (1)"),
    "",
  ]);
  expect(verdictOf(report)).toContain("2 pages would name another page than today.");
  expect(
    csvOf(report).map(([code, , url, message]) => [
      code,
      url.replace(STAGING, ""),
      /\((.*)\)$/.exec(message)?.[1],
    ]),
  ).toEqual([
    ["code", "url", undefined],
    ["change", "/b", "another page"],
    ["change", "/list?page=2", "another page"],
    ["chain", "/a", undefined],
    ["change", "/a", "host only"],
  ]);
  expect(jsonReport(report).changes[0]).toEqual({
    url: `${STAGING}/a`,
    from: `${STAGING}/a`,
    to: `${PUBLIC}/a`,
    hostOnly: true,
  });
});

test("the pages that link are in the JSON and in the CSV's last column", () => {
  const linkedFrom = [`${STAGING}/`, `${STAGING}/b`];
  const report = reportOf(["/a"], { findings: [found("missing", "/a", { linkedFrom })] });
  const [{ code, severity, url, message }] = report.findings;
  expect(jsonReport(report).findings).toStrictEqual([{ code, severity, url, message, linkedFrom }]);
  expect(csvOf(report)).toEqual([
    ["code", "severity", "url", "message", "linkedFrom"],
    [code, severity, url, message, linkedFrom.join(" ")],
  ]);
});

test("under a baseline, each format leads with what is new", () => {
  const known = found("target-error", "/known", { new: false });
  const fixed = [
    { code: "chain", severity: "warning", url: "http://localhost:3000/fixed", message: "It was a chain." },
  ];
  const report = reportOf(["/known", "/new"], {
    findings: [known, found("missing", "/new", { new: true })],
    fixed,
  });
  const text = terminalReport(report).join("\n");
  expect(text).toMatch(
    /^New since the baseline\nmissing \(1\).*\/new.*Fixed.* \/fixed.*Already.*target-error \(1\)/s,
  );
  expect(text).not.toContain("/known");
  expect(verdictOf(report)).toBe(
    "2 URLs fetched: 0 new errors, 1 new warning in the 2 pages checked. From the baseline: 1 still there, 1 fixed.",
  );
  expect(verdictOf({ ...report, findings: [known] })).toContain("no new faults");
  expect(csvOf(report).map((row) => [row[0], ...row.slice(4)])).toEqual([
    ["code", "new", "linkedFrom"],
    ["missing", "true", ""],
    ["target-error", "false", ""],
    ["fixed", "", ""],
  ]);
  expect(jsonReport(report)).toMatchObject({ findings: [{ new: false }, { new: true }], fixed });
});

test("what was ignored is counted, and ignored duplicates are not listed", () => {
  const ignored = { "duplicate-content": 2, missing: 1200 };
  const report = reportOf(["/a", "/b"], { ignored, duplicates: [duplicateSet("/a", "/b")] });
  expect([terminalReport(report), jsonReport(report).ignored]).toEqual([
    ["2 URLs fetched: no faults in the 2 pages checked. Ignored: duplicate-content (2), missing (1,200)."],
    ignored,
  ]);
});

test("notices are in each format, and leave the verdict alone", () => {
  const report = reportOf(["/"], { notices: [NOTICE] });
  const { code, message, pattern, urls, linkedFrom } = NOTICE;
  expect(terminalReport(report)).toEqual([
    "Notice link-to-duplicate: The site links to a duplicate",
    `  ${message}`,
    "",
    "1 URL fetched: no faults in the 1 page checked.",
  ]);
  expect(csvOf(report)[1]).toEqual([code, "info", urls[0], message, linkedFrom[0]]);
  expect(jsonReport(report).notices).toEqual([{ code, message, pattern, urls, linkedFrom }]);
});

test("the result says what became of the listed URLs", () => {
  const listed = { fine: 1200, withFinding: 4, redirected: 3, gone: 2, skipped: 0 };
  const report = reportOf(["/"], { listed });
  expect([terminalReport(report)[0], jsonReport(report).listed]).toEqual([
    "Listed URLs: 1,200 fine, 4 with a finding, 3 redirected, 2 gone, 0 skipped.",
    listed,
  ]);
});

test("inspect shows notices, and does not call a page sound whose scripts threw", () => {
  const url = `${PUBLIC}/`;
  const page = { ...emptyPage(url, 200), isHtml: true, canonical: url };
  const inspected = { page, start: url, findings: [], notices: [NOTICE], headEnded: null, linkHeader: null };
  expect(jsonInspection(inspected)).toMatchObject({
    notices: [{ code: NOTICE.code }],
    verdict: expect.stringMatching(/^sound/),
  });
  const broken = { ...inspected, page: { ...page, scriptErrors: ["TypeError: x is null"] } };
  expect(terminalInspection(broken).join("\n")).toMatch(
    /script error TypeError: x is null\nNotice link-to-duplicate.*\nVerdict: not fully checked/,
  );
});

test("a blind run has no verdict, even with findings", () => {
  const report = reportOf(["/"], {
    findings: [found("missing", "/")],
    coverage: { blind: ["Most URLs failed."] },
  });
  expect(verdictOf(report)).toBe(
    "1 URL fetched: no verdict, because the audit could not see the site. It found 0 errors, 1 warning in the 1 page checked.",
  );
  expect(csvOf(report).map(([code]) => code)).toEqual(["code", "blind", "missing"]);
});
