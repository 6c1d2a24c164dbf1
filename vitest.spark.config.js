import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{docs,engine,server}/**/*.spark.test.ts', 'server/operations/results.test.ts'],
    globalSetup: 'scripts/vitest-setup.js',
    // They share one Spark, and one of them kills an executor.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
})
