// Makes docs/screenshot.png from a real run of the welcome note: `node --import tsx scripts/screenshot.js`.
import path from 'node:path'
import { chromium } from '@playwright/test'
import { Gondola } from '../e2e/testing/gondola'
import { barsOf, NotePage } from '../e2e/testing/note-page'
import { browserOptions } from './browser.js'
import { build } from './build.js'
import { root } from './project.js'

await build()
const gondola = await new Gondola().start()
const browser = await chromium.launch(await browserOptions())
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1036 }, deviceScaleFactor: 1.5 })
  await page.goto(gondola.link)
  await page.getByRole('link', { name: 'Welcome' }).click()
  const note = await new NotePage(page).opened()
  await note.runAll()
  await note.button('Tables').click()
  await page.getByRole('list', { name: 'Columns of rides' }).waitFor()
  await note.paragraph(2).press('Control+Alt+O')
  await note.button('Output hidden').waitFor()
  await note.edit(3)
  await note.paragraph(2).evaluate((first) => globalThis.scrollBy(0, first.getBoundingClientRect().top - 58))
  await barsOf(page).nth(1).hover()
  await note.code(4).waitFor()
  await page.screenshot({ path: path.join(root, 'docs/screenshot.png'), animations: 'disabled' })
} finally {
  await browser.close()
  await gondola.remove()
}
