/** fast-check's parameters: seeded and quick, unless `npm run fuzz` asks for a long run with a new seed. */
export function runs(count) {
  return {
    seed: Number(process.env.FUZZ_SEED ?? 20261221),
    numRuns: count * Number(process.env.FUZZ_FACTOR ?? 1),
  };
}
