import { expect, test } from './testing/fixtures'
import { barsOf, rowOf } from './testing/note-page'

const withCommas = (digits) => Number(digits).toLocaleString('en-US')

test("the totals in a chart of a million rows equal SQL's", async ({ openNote, page }) => {
  const rows = "select concat('k', id % 4) as part, id as amount from range(1000000)"
  const note = await openNote(
    `%sql ${rows}`,
    `%sql select part, sum(amount) from (${rows}) group by part order by part`,
  )
  await note.runAll()
  await note.button('Bar chart', 1).click()
  await expect(barsOf(page)).toHaveCount(4)
  for (const index of [0, 1, 2, 3]) {
    const [part, total] = await rowOf(note.paragraph(2), index + 1).allTextContents()
    expect(Number(total)).toBe(124_999_500_000 + 250_000 * index)
    await barsOf(page).nth(index).hover()
    await expect(page.getByRole('figure').getByRole('status')).toHaveText(`${part}sum(amount)${withCommas(total)}`)
  }
  await note.button('Big number', 1).click()
  await expect(page.getByRole('figure')).toContainText('499,999,500,000')
  await note.button('Scatter plot', 1).click()
  await expect(note.paragraph(1).getByRole('note')).toContainText(/sample of [\d,]+ of the 1,000,000 rows/)
})

test('every kind draws from a first guess, and keys, groups and values are saved', async ({ openNote, page }) => {
  const note = await openNote(
    "%sql select date_add(date'2024-01-01', cast(id as int)) as day, concat('shop ', id % 3) as shop, id as sales from range(366)",
  )
  await note.run(1)
  const figure = page.getByRole('figure')
  await note.button('Line chart').click()
  await expect(figure).toContainText('Jul 2024')
  await note.button('Area chart').click()
  await expect(figure.locator('.recharts-area')).toHaveCount(1)
  await note.button('Histogram').click()
  await expect(barsOf(page).first()).toBeVisible()
  await note.button('Pie chart').click()
  await expect(figure.locator('.recharts-pie-sector')).toHaveCount(3)

  await note.button('Bar chart').click()
  await note.button('Chart settings').click()
  await note.choose('Add to Groups', 'shop')
  await page.getByLabel('Aggregate of sales').selectOption('count')
  await page.getByLabel('Stacked').check()
  const legend = page.getByRole('group', { name: 'Legend' }).getByRole('button')
  await expect(legend).toHaveText(['shop 0', 'shop 1', 'shop 2'])
  await legend.first().click()
  await expect(barsOf(page)).toHaveCount(2)

  await page.reload()
  await barsOf(page).first().hover()
  await expect(figure.getByRole('status')).toContainText('122')
  await note.button('Chart settings').click()
  await expect(page.getByLabel('Stacked')).toBeChecked()
})

test('too many slices are folded, and the saved pictures say so too', async ({ openNote, page }) => {
  const note = await openNote("%sql select concat('city ', id) as city, id as size from range(30)")
  await note.run(1)
  await note.button('Pie chart').click()
  await expect(page.getByRole('note')).toContainText('folded into "Other"')
  await expect(page.locator('.recharts-pie-sector')).toHaveCount(8)
  const svg = String(await note.download('Save as a picture', 'SVG'))
  expect(svg).toContain('city 29')
  expect(svg).toContain('folded into')
  expect(svg).not.toContain('var(--')
  await note.button('Bar chart').click()
  await barsOf(page).first().waitFor()
  expect(String(await note.download('Save as a picture', 'SVG'))).not.toMatch(/var\(--|tooltip-cursor/)
  expect(String((await note.download('Save as a picture', 'PNG')).subarray(1, 4))).toBe('PNG')
})
