/** Which cells of a spreadsheet are read as the URL and its canonical. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTwoColumns } from "../../src/cli/sheets/two-columns.ts";
import { scratch } from "../support/cli.js";

const read = (csv) => readTwoColumns(join(scratch({ "a.csv": csv }), "a.csv"));

test.each([
  { csv: "new_url,old_url\n/right,/a" },
  { csv: "URL,Current canonical,New canonical\n/a,/wrong,/right" },
  { csv: "URL,Redirects to,Canonical\n/a,/wrong,/right" },
  { csv: "Found on,URL,Canonical\n/,/a,/right" },
  { csv: "URL (canonical),URL (duplicate)\n/right,/a" },
  { csv: "Preferred URL,Duplicate URL\n/right,/a" },
  { csv: "URL canonique;URL source\n/right;/a" },
  { csv: "Target page,Should point to\n/a,/right" },
  { csv: "Notes,URL,Canonical\nn/a,/a,/right" },
  { csv: "Ticket,URL,Canonical\n#12,/a,/right" },
  { csv: "Canonicals of example.com, 21/12/2026\n/a,/right" },
  { csv: "Address,Canonical Link Element 1,rel=next 1,Redirect URL,URL Encoded Address\n/a,/right,/b,/c,/a" },
  { csv: "Address,Canonical Link Element 1,Canonical\n/a,/wrong,/right" },
  { csv: "toUrl,fromUrl\n/right,/a" },
  { csv: "url,canonical,new_canonical\n/a,/wrong,/right" },
  { csv: "URL,Canonical,Destination\n/a,/right,/wrong" },
  { csv: "URL,Canonical status,Target\n/a,,/right" },
  { csv: "URL,Target,To do\n/a,/right," },
  { csv: "Page,Use instead,To check\n/a,/right," },
  { csv: "url,canonical,notes\n/a,/right,see=ticket" },
  { csv: "url,title,canonical\n/a,A=B,/right" },
  { csv: "cs-uri-stem,cs-uri-query,canonical\n/a,-,/right" },
  { csv: "```csv\nurl,canonical\n/a,/right\n```" },
  { csv: "url,canonical,preserve_query_string\n/a,/right,TRUE" },
  { csv: "source,source_query,target\n/a,a:0:{},/right" },
  { csv: "source,target,regex,type\n/a,/right,0,exact" },
  { csv: "page.url,og:image,page.canonical\n/a,/wrong,/right" },
  { csv: "Canonical plan,March\nA,B\n/a,/right" },
  { csv: "Canonical,URL\nSection one\n/right,/a" },
  { csv: "URL,Canonical,Redirect\nrequired,optional,optional\n/a,,/wrong", canonical: "" },
  { csv: "url,canonical,Query\n/a?x=1,/right,x=1", url: "/a?x=1" },
  { csv: "url,canonical,Parameters\n/a?x=5,/right,1", url: "/a?x=5" },
  { csv: "URL,Canonical link,Redirects to\n/a,n/a,/wrong", canonical: "n/a" },
  { csv: "URL,rel=canonical,Destination\n/a,example.com/b,/wrong", canonical: "example.com/b" },
  { csv: "URL,Canonical,Google canonical\n/a,,/wrong", canonical: "" },
  { csv: "URL,Канонический URL,Found on\n/a,,/wrong", canonical: "" },
  { csv: "URL,正規URL,Found on\n/a,,/wrong", canonical: "" },
])("the header chooses the columns: %j", async ({ csv, url = "/a", canonical = "/right" }) => {
  expect(await read(csv)).toMatchObject({ rows: [{ url, canonical, leftBlank: !canonical }], problems: [] });
});

test.each([
  "Original,Duplicate",
  "Main URL,Non-canonical URL",
  "Master URL,URL",
  "Primary,Secondary",
  "Original;Kopie",
  "Keep,Remove",
  "Duplicate of,Page",
  "Main,Not canonical",
  "Main URL,URL to canonicalize",
  "Master,URL without canonical",
  "Keep,Delete",
  "Correct URL,Incorrect URL",
  "Neu,Alt",
  "Оригинал,Дубль",
])("under %s, the canonical comes first", async (header) => {
  const row = header.includes(";") ? "/right;/a" : "/right,/a";
  expect((await read(`${header}\n${row}`)).rows).toMatchObject([{ url: "/a", canonical: "/right" }]);
});

test.each([
  "Duplicate,Original",
  "URL,Master URL",
  "URL,Original",
  "URL,Duplicate of",
  "URL,Canonicalised to",
  "URL,Canonicalized URL",
  "Original,Canonical",
  "Original URL,Final URL",
  "Original,New",
  "Legacy URL,URL",
  "Page,URL",
  "URL,Source",
  "Source,Cible",
  "Ancienne URL,URL finale",
  "Von,Nach",
  "Redirect,Final URL",
  "Campaign URL,Landing page",
  "AMP URL,URL",
  "Slug,URL",
  "Seite,URL",
  "Vanity URL,Page",
  "Original path,Current path",
  "Current URL,Proposal",
  "URL original,URL nueva",
  "Original-URL,Ziel-URL",
  "Old path,URL alias",
  "AMP URL,Non-AMP URL",
  "URL,URL without tracking",
])("under %s, the canonical comes second", async (header) => {
  expect((await read(`${header}\n/a,/right`)).rows).toMatchObject([{ url: "/a", canonical: "/right" }]);
});

test.each([
  "URL,Duplicate\n/a,/b",
  "Original,URL\n/a,/b",
  "Redirect,URL\n/a,/b",
  "Original URL,Short URL\n/a,/b",
  "Duplicate 1,Duplicate 2\n/a,/b",
  "Ziel,Quelle\n/a,/b",
  "URL,Current canonical,Redirects to\n/a,,/wrong",
  "URL,Canonical,Expected\n/a,/b,/c",
  "URL,Canonical,Source\n/a,/b,/c",
  ",Canonical,Found on\n/a,/b,/c",
])("a header that leaves a doubt is refused: %j", async (csv) => {
  await expect(read(csv)).rejects.toThrow('Name the column of the duplicates "url"');
});

test.each([
  { csv: "path,query,canonical\n/list,print,/all", part: "query" },
  { csv: "url,query,canonical\n/list,page=2&q=green tea,/all", part: "query" },
  { csv: "url,query,canonical\n/list?a=1,page=2,/all", part: "query" },
  { csv: "path,q,target\n/list,page=2,/all\n/a,none,/b", part: "query" },
  { csv: "source,source query,target\n/list,print,/all", part: "query" },
  { csv: "link_path,link_query,target\n/list,a:1:{i:0;i:2;},/all", part: "query" },
  { csv: "\n/list,page=2,/all", part: "query" },
  { csv: "url,anchor,canonical\n/,#!/shop/7,/shop/7", part: "fragment" },
])("a URL's end in a column of its own is refused: %j", async ({ csv, part }) => {
  expect((await read(csv)).problems).toEqual([
    { line: 2, message: expect.stringContaining(`is a ${part} in a column of its own`) },
  ]);
});

test.each([
  "source,target,regex,code\n/blog,/b,1,301",
  "source,destination,matching\n/blog,/b,start",
  "Origin,Target,Type,Format\n/blog,/b,301,regex",
  "source_url,target_url,subpath_matching\n/blog,/b,TRUE",
])("a URL that another column makes a pattern is refused: %j", async (csv) => {
  expect(await read(csv)).toEqual({
    rows: [],
    problems: [{ line: 2, message: expect.stringContaining("a wildcard or a regular expression") }],
  });
});

test("a row that starts with #!/ is not lost as a comment", async () => {
  const { rows } = await read("url,canonical\n#!/shop/7,/b\n#/off,/b\n/c,/d");
  expect(rows.map(({ url }) => url)).toEqual(["#!/shop/7", "/c"]);
});
