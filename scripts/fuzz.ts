/** `npm run fuzz -- [FACTOR] [SEED]`: the property tests, FACTOR times as long and with a new seed. */
import { spawnSync } from "node:child_process";

const [factor = "50", seed = `${Date.now() % 2 ** 31}`] = process.argv.slice(2);
console.log(`${factor} times the usual runs, seed ${seed}`);
const { status } = spawnSync("vitest run test/properties --testTimeout 3600000", {
  shell: true,
  stdio: "inherit",
  env: { ...process.env, FUZZ_FACTOR: factor, FUZZ_SEED: seed },
});
process.exitCode = status ?? 1;
