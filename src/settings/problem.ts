/** What is wrong with settings, in a form that names the place, the value and the fix. */

export interface Problem {
  /** The key's path, as in `routes[2].where.id`; "" for the settings as a whole. */
  path: string;
  value: unknown;
  /** Continues the sentence `key = value …`: what is wrong, and what to write instead. */
  message: string;
}

const MAX_SHOWN = 120;

export function keyPath(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  const name = /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
  return parent ? `${parent}.${name}` : name;
}

export function describeProblem({ path, value, message }: Problem): string {
  const place = path || "CANONICAL";
  if (value === undefined) return `${place} ${message}`;
  const shown =
    JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? `${item}` : item)) ?? "";
  return `${place} = ${shown.length > MAX_SHOWN ? `${shown.slice(0, MAX_SHOWN)}…` : shown} ${message}`;
}

/** Settings that cannot be used. The message has one line for each of `problems`. */
export class SettingsError extends Error {
  override readonly name = "SettingsError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(describeProblem).join("\n"));
    this.problems = problems;
  }
}
