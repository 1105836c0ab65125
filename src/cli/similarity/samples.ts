/** Compares two URLs by several fetches of each, so that what changes by itself is not blamed on the URL. */
import { type Block, shinglesOf } from "../page/fingerprint.ts";

/** One fetch: its title and its shingles, in order. */
export type Sample = readonly number[];

export function sampleOf(blocks: readonly Block[], title: number): Sample {
  return [title, ...shinglesOf(blocks)];
}

function inAll([first, ...others]: readonly Sample[]): Set<number> {
  const sets = others.map((sample) => new Set(sample));
  return new Set(first?.filter((shingle) => sets.every((set) => set.has(shingle))));
}

/** How many shingles one URL always has and the other never, on the side that has more. */
export function steadyDifference(a: readonly Sample[], b: readonly Sample[]): number {
  const own = (always: readonly Sample[], never: readonly Sample[]): number => {
    const seen = new Set(never.flat());
    return [...inAll(always)].filter((shingle) => !seen.has(shingle)).length;
  };
  return Math.max(own(a, b), own(b, a));
}

/** How many shingles of the first fetch did not come again. */
export function noiseIn(samples: readonly Sample[]): number {
  return new Set(samples[0]).size - inAll(samples).size;
}

/** Whether each URL keeps one order of the text that they share, and the two orders differ. */
export function isReordered(a: readonly Sample[], b: readonly Sample[]): boolean {
  const shared = inAll([...a, ...b]);
  const orderOf = (sample: Sample): string => [...new Set(sample)].filter((one) => shared.has(one)).join();
  const [first, second] = [[...new Set(a.map(orderOf))], [...new Set(b.map(orderOf))]];
  return first.length === 1 && second.length === 1 && first[0] !== second[0];
}
