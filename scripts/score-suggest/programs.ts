/** What the scripts put into each program. The lists are model-labelled, from the content that they write. */
import gitSites from "./git-sites.json" with { type: "json" };

export interface Program {
  name: string;
  host: string;
  /** From the first port. */
  offset: number;
  /** Each inner list holds the URLs of one page, and no two lists are the same page. */
  pages: string[][];
  /** Pairs that have the same content today, and will not after an edit. */
  apart?: string[][];
  /** Whether the known URLs are given as `--urls`, ungrouped. */
  givesUrls?: boolean;
  flags?: string[];
}

function numbers(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

const ARCHIVES = ["/", "/category/green/", "/tag/brewing/", "/tag/history/", "/author/admin/"];

const WORDPRESS = [
  ["/tasting-note-1/", "/tasting-note-1/comment-page-1/"],
  ["/tasting-note-1/comment-page-2/"],
  ["/tasting-note-1/comment-page-3/"],
  ...numbers(2, 28).map((n) => [
    `/tasting-note-${n}/`,
    `/tasting-note-${n}/?utm_source=x`,
    `/Tasting-Note-${n}/`,
  ]),
  ...["/long-guide/", "/long-guide/2/", "/long-guide/3/", "/about/", "/about/team/"].map((path) => [
    path,
    `${path}?ref=x`,
  ]),
  ...["/日本茶の話/", "/чай-и-кофе/", "/tag/чай/"].map((path) => [
    encodeURI(path),
    encodeURI(path).toLowerCase(),
  ]),
  ...ARCHIVES.flatMap((path) => [[path, `${path}page/1/`, `${path}?ref=post`], [`${path}page/2/`]]),
  ["/category/green/sencha/", "/category/sencha/"],
  ["/category/black/"],
  ["/2024/02/"],
  ["/tasting-note-2/teapot/"],
  ["/tasting-note-2/cup/"],
  ["/latest/", "/latest/?cst", "/latest/?query-1-page=1"],
  ...numbers(2, 7).map((n) => [`/latest/?query-1-page=${n}`, `/latest/?query-1-page=${n}&cst`]),
];

/** As MediaWiki spells them in its links. */
const TITLES =
  `Main_Page Green_tea Black_tea Th%C3%A9_vert %E6%97%A5%E6%9C%AC%E8%8C%B6 Salt_%26_pepper C%2B%2B C
What_is_tea%3F Green_tea/Brewing Tea:_a_history Help:Brewing 100%25_leaf Earl_Grey%27s_(blend) A%3DB Index.html
Green_Tea Talk:Green_tea`.split(/\s/);
const ALIASES = new Map([
  ["Green_tea", "Sencha"],
  ["C%2B%2B", "Plus_plus"],
]);

const MEDIAWIKI = [
  ...TITLES.map((title) => [
    `/wiki/${title}`,
    `/wiki/${title}?utm_source=x`,
    `/w/index.php?title=${title}`,
    ...[ALIASES.get(title) ?? []].flat().map((alias) => `/wiki/${alias}`),
  ]),
  ...[...ALIASES.values()].map((alias) => [
    `/w/index.php?title=${alias}&redirect=no`,
    `/wiki/${alias}?redirect=no`,
  ]),
];

const DOKUWIKI = [
  ["/doku.php?id=start", "/doku.php", "/doku.php?id=start&do="],
  ...["green", "black", "%D1%87%D0%B0%D0%B9", "tea:start", "tea:oolong", "tea:white"].map((id) =>
    ["", "&do=", "&utm_source=x"].map((more) => `/doku.php?id=${id}${more}`),
  ),
];

export const CMS: Program[] = [
  { name: "WordPress", host: "localhost", offset: 0, pages: WORDPRESS },
  { name: "MediaWiki", host: "localhost", offset: 10, pages: MEDIAWIKI },
  { name: "DokuWiki", host: "localhost", offset: 20, pages: DOKUWIKI },
];

export const GIT_SITES: Program[] = [
  { name: "Gitea", host: "127.0.0.1", offset: 100, givesUrls: true, ...gitSites.gitea },
  {
    name: "cgit",
    host: "127.0.0.1",
    offset: 101,
    givesUrls: true,
    flags: ["--follow-nofollow"],
    ...gitSites.cgit,
  },
];
