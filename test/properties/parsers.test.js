import { characterEntitiesHtml4 } from "character-entities-html4";
import * as fc from "fast-check";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { decodeEntities, UNKNOWN } from "../../src/head/entities.ts";
import { parseLinkHeader, setLinkCanonical } from "../../src/http/link-header.ts";
import { createResolver } from "../../src/resolver.ts";
import { compileSettings } from "../../src/settings/compile.ts";
import { runs } from "../support/runs.js";

const textOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
const site = "https://example.com";

test("any pattern is refused with its place, or resolves URLs to stable canonicals", async () => {
  const pattern = textOf(..."//ab:$*?{}\\.-%(é&=", ":x", ":y", "%2f").map((text) => `/${text}`);
  await fc.assert(
    fc.property(
      pattern,
      fc.option(pattern, { nil: undefined }),
      textOf(..."/ab.-%é"),
      (path, canonical, request) => {
        const settings = { site, routes: [{ path, canonical }] };
        const { problems } = compileSettings(settings);
        for (const problem of problems) expect(problem.path).toMatch(/^routes\[0\]\.(path|canonical)$/);
        if (problems.length > 0) return;
        const resolve = createResolver(settings);
        for (const url of [`/${request}`, path]) {
          const found = resolve(url).canonical;
          if (found) expect(resolve(found).canonical).toBe(found);
        }
      },
    ),
    runs(3000),
  );
});

test("any JSON as settings gives problems or settings, and never throws", async () => {
  const key = fc.constantFrom(
    "site",
    "origin",
    "routes",
    "hosts",
    "defaults",
    "exclude",
    "path",
    "where",
    "params",
    "x",
  );
  const { table } = fc.letrec((tie) => ({
    table: fc.dictionary(
      key,
      fc.oneof(
        { maxDepth: 3 },
        fc.jsonValue(),
        fc.constant(site),
        tie("table"),
        fc.array(tie("table"), { maxLength: 2 }),
      ),
      { maxKeys: 3 },
    ),
  }));
  await fc.assert(
    fc.property(fc.oneof(table, fc.jsonValue()), (value) => {
      const { configs, problems } = compileSettings(value);
      expect(configs === undefined).toBe(problems.length > 0);
    }),
    runs(1000),
  );
});

test("a Link header keeps its other entries", async () => {
  const quoted = textOf("a", ",", ";", "<", ">", '\\"', " rel=canonical").map((text) => `"${text}"`);
  const other = fc
    .tuple(textOf(...'/a,;" '), quoted)
    .map(([url, title]) => `<${url}>; title=${title}; rel=preload`);
  const canonical = fc.constantFrom(
    "</o,ld>; rel=canonical",
    '</old> ;REL = "Canonical"',
    '</old>; a="b,c"; rel=canonical',
  );
  await fc.assert(
    fc.property(fc.array(fc.oneof(other, canonical)), (entries) => {
      const parsed = parseLinkHeader(entries.join(" , "));
      expect(parsed.others).toEqual(entries.filter((entry) => entry.endsWith("preload")));
      expect(parsed.canonicals.length).toBe(entries.length - parsed.others.length);
    }),
    runs(1000),
  );
});

test("any Link header ends up with our canonical alone", async () => {
  const noise = textOf(...'<>",;\\= a', "</a>", "; rel=", "canonical", '; rel="canonical x"');
  await fc.assert(
    fc.property(noise, (link) => {
      const headers = new Headers({ link });
      setLinkCanonical(headers, `${site}/a b>é`);
      expect(parseLinkHeader(headers.get("link")).canonicals).toEqual([`${site}/a%20b%3E%C3%A9`]);
    }),
    runs(3000),
  );
});

test("entities decode as parse5 decodes them, or are marked unknown", async () => {
  const byParse5 = (value) => parseFragment(`<a b="${value}">`).childNodes[0].attrs[0].value;
  const ascii =
    "Tab excl num dollar percnt apos lpar ast plus comma period sol colon semi equals quest commat lsqb lowbar grave vert rbrace";
  const names = [...Object.keys(characterEntitiesHtml4), ...ascii.split(" ")];
  for (const value of names.flatMap((name) => [`&${name};`, `&${name}`, `&${name}=`])) {
    expect(decodeEntities(value)).toBe(byParse5(value));
  }
  await fc.assert(
    fc.property(textOf(..."&&#x;=019aF ", "amp", "copy", "ccaron", "150"), (value) => {
      const decoded = decodeEntities(value);
      if (decoded.includes(UNKNOWN)) expect(value).toMatch(/&[a-z]\w*;/i);
      else expect(decoded).toBe(byParse5(value));
    }),
    runs(2000),
  );
});
