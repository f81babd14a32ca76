import { defineConfig } from "vitest/config";

// The tests run the built package as Node loads it, not a transformed copy.
const server = { deps: { external: [/\/dist\//] } };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          server,
          include: ["test/**/*.test.ts"],
          exclude: ["test/long/**", "test/system/**"],
          testTimeout: 120_000,
          // By default one core is left idle, which is half of a small machine.
          maxWorkers: "100%",
          // Projects with different numbers of workers must run one after the other.
          sequence: { groupOrder: 1 },
        },
      },
      {
        test: {
          name: "long",
          server,
          include: ["test/long/**/*.test.ts"],
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: "system",
          server,
          include: ["test/system/**/*.test.ts"],
          testTimeout: 300_000,
          hookTimeout: 300_000,
          fileParallelism: false,
        },
      },
    ],
  },
});
