/** Compares two URLs by several fetches of each, so that what changes by itself is not laid to the URL. */
import { type Block, shinglesOf } from "../../page/fingerprint.ts";

/** One fetch: its runs of words, in order. */
export type Sample = readonly number[];

export function sampleOf(blocks: readonly Block[], title: number): Sample {
  return [title, ...shinglesOf(blocks)];
}

function inAll(samples: readonly Sample[]): Set<number> {
  const sets = samples.map((sample) => new Set(sample));
  return new Set(samples[0]?.filter((run) => sets.every((set) => set.has(run))));
}

/** How many runs one URL always has and the other never, on the side that has more. */
export function steadyDifference(a: readonly Sample[], b: readonly Sample[]): number {
  const own = (always: readonly Sample[], never: readonly Sample[]): number => {
    const seen = new Set(never.flat());
    return [...inAll(always)].filter((run) => !seen.has(run)).length;
  };
  return Math.max(own(a, b), own(b, a));
}

/** How many runs of the first fetch did not come again. */
export function noiseIn(samples: readonly Sample[]): number {
  return new Set(samples[0]).size - inAll(samples).size;
}

/** Whether each URL keeps one order of the text that they share, and the two orders differ. */
export function isReordered(a: readonly Sample[], b: readonly Sample[]): boolean {
  const shared = inAll([...a, ...b]);
  const orders = (samples: readonly Sample[]): string[] => [
    ...new Set(samples.map((sample) => [...new Set(sample)].filter((run) => shared.has(run)).join())),
  ];
  const [first, second] = [orders(a), orders(b)];
  return first.length === 1 && second.length === 1 && first[0] !== second[0];
}
