import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from './testing/fixtures'
import { barsOf, NotePage, rowOf } from './testing/note-page'

test('an empty note becomes a chart of a file, which is still there after the server restarts', async ({
  page,
  ownGondola,
}) => {
  writeFileSync(path.join(ownGondola.folder, 'sales.csv'), 'city,amount\nOslo,3\nLima,5\nOslo,4\nPune,2\n')
  await page.goto(ownGondola.link)
  await page.getByRole('button', { name: 'New note' }).click()
  const note = new NotePage(page)

  await expect(note.editor(1)).toBeFocused()
  await page.keyboard.insertText(
    "spark.read.option('header', true).option('inferSchema', true).csv('sales.csv').createOrReplaceTempView('sales')",
  )
  await page.keyboard.press('Shift+Enter')
  await expect(note.editor(2)).toBeFocused()
  await page.keyboard.insertText('%sql select city, sum(amount) total from sales group by city order by city')
  await page.keyboard.press('Shift+Enter')
  await expect(rowOf(note.paragraph(2), 2)).toHaveText(['Oslo', '7'])
  await expect(note.paragraph(2)).toContainText(/Finished\s*· [<\d.]+ m?s/)

  await note.button('Bar chart').click()
  await expect(barsOf(page)).toHaveCount(3)
  await page.getByLabel('Name of the note').fill('Sales by city')
  await page.keyboard.press('Enter')
  await expect(page).toHaveTitle('Sales by city · Gondola')

  await ownGondola.stop()
  await expect(page.getByText('Offline', { exact: true })).toBeVisible()
  await ownGondola.start()
  await page.goto(ownGondola.origin)
  await page.getByRole('link', { name: 'Sales by city' }).click()
  await barsOf(page).nth(1).hover()
  await expect(page.getByRole('figure').getByRole('status')).toHaveText(/Oslo.*7$/)
  await expect(note.code(2)).toContainText('sum(amount)')
})

test('the welcome note runs as it is, and draws charts', async ({ page, gondola }) => {
  await page.goto(gondola.link)
  await page.getByRole('link', { name: 'Welcome' }).click()
  const note = await new NotePage(page).opened()
  await note.runAll()
  for (const paragraph of await note.paragraphs.all()) await paragraph.scrollIntoViewIfNeeded()
  await expect(barsOf(page).first()).toBeVisible()
})
