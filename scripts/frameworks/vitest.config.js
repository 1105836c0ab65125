import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default defineConfig({
  test: {
    ...base.test,
    include: ["scripts/frameworks/*.test.js"],
    // The first run installs and builds each app.
    hookTimeout: 900_000,
    // Two files may need the same app, and must not build it at once.
    maxWorkers: 1,
    reporters: "verbose",
  },
});
