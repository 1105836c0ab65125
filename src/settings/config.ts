/** One host's checked settings, with defaults filled in and routes indexed. */
import { spell } from "../resolve/escapes.ts";
import { type NameList, nameList } from "../resolve/name-list.ts";
import { keyOf } from "../resolve/path.ts";
import type { Existing } from "../resolve/route.ts";
import type { Site } from "../resolve/site.ts";
import { fingerprint } from "./fingerprint.ts";
import type { Problem } from "./problem.ts";
import type { RouteList } from "./route-list.ts";
import { compileRules } from "./routes.ts";
import type { Checked, HOST_KEYS } from "./schema.ts";

export interface Config {
  site: Site;
  existing: Existing;
  /** Missing if the list is empty. */
  restore: NameList | undefined;
  tagNoindex: boolean;
  rewriteNoTransform: boolean;
  /** The media types that get a `Link` header. */
  documents: readonly string[];
  isDocument: NameList;
  ogUrl: boolean;
  hreflang: boolean;
  syncRendered: boolean;
  redirect: boolean;
  debug: boolean;
  /** Changes when the settings do, or what they mean. */
  fingerprint: string;
}

/** Raise it when unchanged settings give other pages, so that caches drop the old ones. */
const REVISION = 3;

export const DOCUMENTS = [
  "application/pdf",
  "application/rtf",
  "application/msword",
  "application/vnd.ms-excel",
  "application/vnd.ms-powerpoint",
  "application/vnd.openxmlformats-officedocument.*",
  "application/vnd.oasis.opendocument.*",
];

/** Stands in for a bad `site`, so that the routes are still checked. */
const NO_SITE = "https://site.invalid";

function compileSite(written: Checked<typeof HOST_KEYS>, routes: RouteList, problems: Problem[]): Site {
  const { origin, host, hostname, pathname } = new URL(written.site ?? NO_SITE);
  const lowercase = written.lowercase ?? false;
  const keepEscapes = written.escapes === "keep";
  const base = spell(pathname.replace(/\/+$/, ""), "path", keepEscapes);
  const context = { host, base, lowercase, keepEscapes };
  const site: Site = {
    ...context,
    origin,
    hostname,
    rules: compileRules(written),
    tracking: written.tracking ?? true,
    resolveFromRequest: written.resolve_from_request ?? true,
    extensions: (written.extensions ?? []).map((ending) => keyOf(ending.replace(/^\.?/, "."), lowercase)),
    indexFiles: (written.index_files ?? []).map((name) => keyOf(name, lowercase)),
    trailingSlash: written.trailing_slash ?? "keep",
    mergeSlashes: written.merge_slashes ?? false,
    ...routes.compileFor(context, problems),
  };
  routes.checkFor(site, written.include, problems);
  return site;
}

export function compileConfig(
  written: Checked<typeof HOST_KEYS>,
  routes: RouteList,
  problems: Problem[],
): Config {
  const site = compileSite(written, routes, problems);
  const documents = written.documents ?? DOCUMENTS;
  return {
    site,
    existing: written.existing ?? "replace",
    restore: written.restore?.length ? nameList(written.restore) : undefined,
    tagNoindex: written.noindex === "tag",
    rewriteNoTransform: written.no_transform === "rewrite",
    documents,
    isDocument: nameList(documents),
    ogUrl: written.og_url ?? true,
    hreflang: written.hreflang ?? false,
    syncRendered: written.sync_rendered ?? false,
    redirect: written.redirect ?? false,
    debug: written.debug ?? false,
    fingerprint: problems.length > 0 ? "" : fingerprint(JSON.stringify([REVISION, written])),
  };
}
