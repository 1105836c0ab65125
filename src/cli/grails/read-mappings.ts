/** Walks the blocks of a `UrlMappings.groovy`, and finds its mappings. */
import { readBody } from "./body.ts";
import { blockAfter, blocksIn, type Call, callBehindCode, callIn } from "./calls.ts";
import type { Constraint } from "./constraints.ts";
import { excludedIn } from "./excludes.ts";
import { loopIn } from "./loops.ts";
import { codeAt, type Mapping } from "./mapping.ts";
import { joinPaths, readPath, type WrittenPath, withoutFormat } from "./paths.ts";
import { resourceOf } from "./resources.ts";
import { declarationIn, type Literal, type Locals, layered, localsIn, statementsOf } from "./syntax.ts";
import { type Token, tokenize, wordOf } from "./tokens.ts";
import { Unreadable } from "./unreadable.ts";

const MAX_PATH_LENGTH = 1_000;
const MAX_ROUNDS = 100;
const MAX_STATEMENTS = 20_000;

/** What a block hands down to the mappings in it. */
interface Scope {
  prefix: WrittenPath;
  /** The prefix under `collection`, which leaves out a resource's id. */
  collection: WrittenPath | undefined;
  /** The controllers of the resources around it. */
  parents: readonly (string | undefined)[];
  defaults: ReadonlyMap<string, Literal>;
  ignored: readonly string[];
  constraints: readonly Constraint[];
  locals: Locals;
  /** How many times the loops around it make it run. */
  rounds: number;
  /** Shared by the whole file. */
  read: { statements: number };
  doubt: string | undefined;
}

function readCall(call: Call, outer: Scope): Mapping[] {
  const { url, verb, closure, others } = call;
  const { line, written } = url;
  const path = joinPaths(outer.prefix, readPath(url, outer.locals));
  if (path.text.length > MAX_PATH_LENGTH) {
    throw new Unreadable(`this mapping's path is over ${MAX_PATH_LENGTH} characters. Shorten it.`, line);
  }
  const locals = localsIn(closure?.items ?? [], outer.locals);
  const body = readBody(call, locals);
  const settings = new Map([...outer.defaults, ...body.settings]);
  const ignored = [...outer.ignored, ...body.ignored];
  const constraints = [...outer.constraints, ...body.constraints];
  const doubt = outer.doubt ?? (others.length > 0 ? "its arguments are computed at run time" : undefined);
  const scope: Scope = {
    ...outer,
    prefix: path,
    collection: undefined,
    defaults: settings,
    ignored,
    constraints,
    locals,
    doubt,
  };
  if (verb === "group") return readStatements(body.others, scope);

  if (verb) settings.set("method", verb);
  const inner = readStatements(body.others, scopeBelow(scope));
  const hasCode = !resourceOf(settings) && body.others.some((one) => !callIn(one) && !declarationIn(one));
  const parent = outer.parents.length === 1 ? outer.parents[0] : undefined;
  const mapping = { line, written, path: path.text, settings, ignored, parent, constraints };
  if (hasCode) return [{ ...mapping, doubt: "its closure runs code" }, ...inner.filter((one) => one.path)];
  return [{ ...mapping, doubt: doubt ?? path.doubt }, ...inner];
}

/** What a mapping hands down to those in its closure. */
function scopeBelow(scope: Scope): Scope {
  const { prefix, defaults } = scope;
  const resource = resourceOf(defaults);
  if (!resource) return { ...scope, doubt: "Grails nests mappings only in a group or a resource" };
  const { controller, many } = resource;
  const collection = { ...prefix, text: withoutFormat(prefix.text) };
  const isNamed = typeof controller === "string" && /^[A-Za-z_]\w*$/.test(controller);
  const id = {
    text: isNamed ? `/$${controller}Id` : "/*",
    doubt: isNamed ? undefined : "its resource is computed at run time",
  };
  const inherited = [...defaults].filter(([name]) => name === "namespace" || name === "plugin");
  return {
    ...scope,
    prefix: many ? joinPaths(collection, id) : collection,
    collection,
    parents: [...scope.parents, isNamed ? controller : undefined],
    defaults: new Map(inherited),
    ignored: [],
  };
}

/** The loop variable in each round. If the values are unknown or too many, the loop is read once, with no value. */
function roundsOf(statement: readonly Token[], { rounds }: Scope): Locals[] {
  const loop = loopIn(statement);
  if (!loop) return [new Map()];
  const { name, values } = loop;
  const known = values && values.length * rounds <= MAX_ROUNDS ? values : [undefined];
  return known.map((value) => new Map([[name, value]]));
}

/** Code is not run, so the mappings in it may or may not exist. */
function readCode(statement: readonly Token[], outer: Scope): Mapping[] {
  const call = callBehindCode(statement);
  const found = roundsOf(statement, outer).flatMap((given, _, { length }) => {
    const scope: Scope = {
      ...outer,
      locals: layered(given, outer.locals),
      rounds: outer.rounds * length,
      doubt: "it depends on code that runs when the app starts",
    };
    return call
      ? readCall(call, scope)
      : blocksIn(statement).flatMap((items) => readBlock(items, scope, given));
  });
  const mappings = found.filter(({ path }) => path !== undefined);
  const [first] = statement;
  if (mappings.length > 0 || !first || declarationIn(statement)) return mappings;
  return [codeAt(first, "it is code, which is not run. Add the routes of any mappings that it makes")];
}

function readStatements(statements: readonly Token[][], scope: Scope): Mapping[] {
  scope.read.statements += statements.length;
  if (scope.read.statements > MAX_STATEMENTS) {
    throw new Unreadable(`has over ${MAX_STATEMENTS} statements, counting each round of a loop. Split it.`);
  }
  return statements.flatMap((statement) => {
    const call = callIn(statement);
    if (call) return readCall(call, scope);
    const { collection: prefix } = scope;
    const collection = prefix && blockAfter("collection", statement);
    if (collection) return readBlock(collection, { ...scope, prefix });
    const members = prefix && blockAfter("members", statement);
    return members ? readBlock(members, scope) : readCode(statement, scope);
  });
}

function readBlock(items: readonly Token[], scope: Scope, given?: Locals): Mapping[] {
  return readStatements(statementsOf(items), { ...scope, locals: localsIn(items, scope.locals, given) });
}

/** The blocks that `mappings` names, in a script or in its classes, each with the `excludes` beside it. */
function readClass(items: readonly Token[], outer: Scope): Mapping[][] {
  const scope = { ...outer, locals: localsIn(items, outer.locals) };
  const statements = statementsOf(items);
  return statements.flatMap((statement) => {
    const [block] = blocksIn(statement);
    const name = declarationIn(statement)?.name ?? wordOf(statement[0]);
    if (block && name === "mappings") {
      return [[...excludedIn(statements, scope.locals), ...readBlock(block, scope)]];
    }
    return block && statement.some((token) => wordOf(token) === "class") ? readClass(block, scope) : [];
  });
}

const TOP: Omit<Scope, "read"> = {
  prefix: { text: "", doubt: undefined },
  collection: undefined,
  parents: [],
  defaults: new Map(),
  ignored: [],
  constraints: [],
  locals: new Map(),
  rounds: 1,
  doubt: undefined,
};

export function readMappings(source: string): Mapping[] {
  const blocks = /\bmappings\b/.test(source)
    ? readClass(tokenize(source), { ...TOP, read: { statements: 0 } })
    : [];
  if (blocks.length > 0) return blocks.flat();
  throw new Unreadable(
    'has no "static mappings = { … }". Give the UrlMappings.groovy in grails-app/controllers or grails-app/conf.',
  );
}
