/** Routes in a tree of segments, searched from the most specific branch to the least. */
import { decode } from "./escapes.ts";
import { allowsEnding, endingOf } from "./format.ts";
import { entryOf } from "./maps.ts";
import { isBare, type Segment } from "./pattern.ts";
import type { Route } from "./route.ts";
import { splitSegment } from "./split-segment.ts";

/** A segment that has text around its variables, or a `where`. */
interface Edge {
  shape: string;
  segment: Segment;
  checks: (RegExp | undefined)[];
  node: PathIndex;
}

/** Edges by the lengths of their first and last text, then by those texts, so that few are tried. */
type Edges = Map<string, { before: number; after: number; byText: Map<string, Edge[]> }>;

export interface PathIndex {
  literal?: Map<string, PathIndex>;
  shaped?: Edges;
  variable?: PathIndex;
  shapedRest?: Edges;
  rest?: PathIndex;
  /** Routes that end here. */
  routes?: Route[];
  /** Routes that may end here, with optional variables left empty. */
  shortened?: Route[];
}

/** Equal for two segments that match the same text. */
export function shapeOf(segment: Segment, route: Route): string {
  const checks = segment.names.map((name) => route.where.get(name)?.source);
  return JSON.stringify([segment.keys, checks, segment.rest]);
}

function edgeTarget(edges: Edges, segment: Segment, route: Route): PathIndex {
  const first = segment.keys[0] ?? "";
  const last = segment.keys.at(-1) ?? "";
  const { byText } = entryOf(edges, `${first.length} ${last.length}`, () => ({
    before: first.length,
    after: last.length,
    byText: new Map<string, Edge[]>(),
  }));
  const siblings = entryOf(byText, first + last, (): Edge[] => []);
  const shape = shapeOf(segment, route);
  const known = siblings.find((edge) => edge.shape === shape);
  if (known) return known.node;
  const node: PathIndex = {};
  siblings.push({ shape, segment, checks: segment.names.map((name) => route.where.get(name)), node });
  return node;
}

function childFor(node: PathIndex, segment: Segment, route: Route): PathIndex {
  if (segment.names.length === 0) {
    node.literal ??= new Map();
    return entryOf(node.literal, segment.keys[0] ?? "", () => ({}));
  }
  if (isBare(segment) && !route.where.has(segment.names[0] ?? "")) {
    const kind = segment.rest ? "rest" : "variable";
    node[kind] ??= {};
    return node[kind];
  }
  const kind = segment.rest ? "shapedRest" : "shaped";
  node[kind] ??= new Map();
  return edgeTarget(node[kind], segment, route);
}

export function indexByPath(routes: readonly Route[]): PathIndex {
  const root: PathIndex = {};
  for (const route of routes) {
    let node = root;
    for (const segment of route.pattern.segments) {
      if (segment.optional) {
        node.shortened ??= [];
        node.shortened.push(route);
      }
      node = childFor(node, segment, route);
    }
    node.routes ??= [];
    node.routes.push(route);
  }
  return root;
}

function follow(edges: Edges, key: string): PathIndex[] {
  const reached: PathIndex[] = [];
  for (const { before, after, byText } of edges.values()) {
    for (const edge of byText.get(key.slice(0, before) + key.slice(key.length - after)) ?? []) {
      const passes = splitSegment(edge.segment, key)?.every(
        (span, index) => edge.checks[index]?.test(decode(key.slice(...span))) ?? true,
      );
      if (passes) reached.push(edge.node);
    }
  }
  return reached;
}

/** The children of a node that this text leads to. */
type Branch = (node: PathIndex, text: string) => PathIndex | PathIndex[] | undefined;

/** The branches that take one segment, from the most specific. */
const BY_SEGMENT: readonly Branch[] = [
  (node, key) => node.literal?.get(key),
  (node, key) => node.shaped && follow(node.shaped, key),
  (node, key) => (key === "" ? undefined : node.variable),
];
const BY_REST: Branch = (node, rest) => node.shapedRest && follow(node.shapedRest, rest);

/** Offers matching routes to `accept`, the most specific first, and returns its first answer. */
export function findRoute<Result>(
  root: PathIndex,
  keys: readonly string[],
  accept: (route: Route) => Result | undefined,
): Result | undefined {
  const ending = endingOf(keys.at(-1) ?? "");
  // `cut`: these nodes were reached without the path's ending, so only a route that allows it matches.
  const offer = (nodes: PathIndex[], list: "routes" | "shortened", cut: boolean): Result | undefined => {
    for (const route of nodes.flatMap((node) => node[list] ?? []).sort((a, b) => a.order - b.order)) {
      const result = !cut || allowsEnding(route.pattern.format, ending) ? accept(route) : undefined;
      if (result !== undefined) return result;
    }
    return undefined;
  };
  const take = (nodes: PathIndex[], branch: Branch, text: string, depth: number): Result | undefined => {
    const children = (key: string): PathIndex[] => nodes.flatMap((node) => branch(node, key) ?? []);
    const whole = search(children(text), depth, false);
    if (whole !== undefined || !ending || depth < keys.length) return whole;
    return search(children(text.slice(0, -ending.length)), depth, true);
  };
  // All of `nodes` are equally specific so far, so they go on together.
  const search = (nodes: PathIndex[], depth: number, cut: boolean): Result | undefined => {
    if (nodes.length === 0) return undefined;
    const key = keys[depth];
    let result: Result | undefined;
    if (key === undefined) {
      result = offer(nodes, "routes", cut) ?? offer(nodes, "shortened", cut);
    } else {
      for (const branch of BY_SEGMENT) result ??= take(nodes, branch, key, depth + 1);
      result ??= take(nodes, BY_REST, keys.slice(depth).join("/"), keys.length);
    }
    if (result !== undefined) return result;
    const rests = nodes.flatMap((node) => node.rest ?? []);
    return offer(rests, "routes", cut);
  };
  return search([root], 0, false);
}
