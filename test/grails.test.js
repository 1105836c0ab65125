/** Each feature of the Grails canonical plugin. Its manual's examples are the first group of cases/urls.json. */
import { pageCase, runCases } from "./support/cases.js";

const SITE = "http://www.domain.com";
const settings = {
  site: SITE,
  exclude: ["session"],
  routes: [
    { path: "/$controller/$action?/$id?" },
    { path: "/someMapping/$id", params: { controller: "example", action: "mapped" } },
    { path: "/index", canonical: "/" },
    { path: "/search", exclude: ["sort"] },
  ],
};
const noGuessing = { ...settings, resolve_from_request: false };
const feature = (name, request, path, more = {}) =>
  pageCase(name, { settings, request, tag: path && SITE + path, ...more });

runCases("the Grails plugin", [
  feature(
    "reverse mapping gives one URL, with sorted parameters",
    "/example/mapped?z=2&id=7&a=1",
    "/someMapping/7?a=1&z=2",
  ),
  feature(
    "the host is the site's, whichever was asked",
    "http://other.example.org/example/mapped/7",
    "/someMapping/7",
  ),
  feature("exclusions for the site", "/example?session=1&a=1", "/example?a=1"),
  feature("exclusions for a route", "/search?sort=up&q=x", "/search?q=x"),
  feature("a route's exclusions apply nowhere else", "/example?sort=up", "/example?sort=up"),
  feature("exclusions from a template", "/example?a=1&b=2&c=3", "/example?c=3", {
    head: `<canonical:exclude params="['a', 'b']" />`,
  }),
  feature("exclusions from a controller", "/example?a=1&b=2", "/example?b=2", {
    headers: { "canonical-exclude": "a" },
  }),
  feature("an excluded parameter is not moved into the path", "/example/mapped?id=7", "/example/mapped", {
    headers: { "canonical-exclude": "id" },
  }),
  feature(
    "a view mapping's canonical is the base, and the query is rebuilt",
    "/index?z=2&session=1&a=1",
    "/?a=1&z=2",
  ),
  feature("resolving from the request", "/a/b/c/d?z=1&a=2", "/a/b/c/d?a=2&z=1"),
  feature("resolving from the request, switched off", "/a/b/c/d", undefined, {
    settings: noGuessing,
    untouched: true,
  }),
  feature("set from a template", "/example?a=1", "/x?z=1&session=2", {
    head: '<canonical:set uri="/x?z=1&session=2" />',
  }),
  feature("set from a controller", "/example?a=1", "/x?z=1&session=2", {
    headers: { "canonical-set": "/x?z=1&session=2" },
  }),
]);
