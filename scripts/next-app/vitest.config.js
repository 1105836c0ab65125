import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default defineConfig({
  test: { ...base.test, include: ["scripts/next-app/*.test.js"], hookTimeout: 600_000, reporters: "verbose" },
});
