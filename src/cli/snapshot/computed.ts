import type { Snapshot } from "./snapshot.ts";

/** For what several checks derive: `compute` runs once for each snapshot. */
export function computed<Value>(compute: (snapshot: Snapshot) => Value): (snapshot: Snapshot) => Value {
  const values = new WeakMap<Snapshot, Value>();
  return (snapshot) => {
    if (!values.has(snapshot)) values.set(snapshot, compute(snapshot));
    return values.get(snapshot) as Value;
  };
}
