import { defineConfig } from '@playwright/test'
import { browserOptions } from './scripts/browser.js'

export default defineConfig({
  testDir: 'e2e',
  workers: 1,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // These are limits for a loaded machine. Every test waits for a condition, and none for a time.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: {
    launchOptions: await browserOptions(),
    actionTimeout: 45_000,
    viewport: { width: 1360, height: 860 },
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
  },
})
