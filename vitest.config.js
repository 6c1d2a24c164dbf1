import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{app,bench,docs,engine,notebook,scripts,server}/**/*.test.{ts,tsx}'],
    exclude: ['**/node_modules/**', '**/*.spark.test.ts'],
    globalSetup: 'scripts/vitest-setup.js',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
})
