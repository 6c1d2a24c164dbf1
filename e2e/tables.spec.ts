import { expect, test } from './testing/fixtures'
import { rowOf } from './testing/note-page'

const MILLION =
  "%sql select id, concat('row ', id) as name, if(id % 10 = 0, null, id % 5) as part from range(1000000) order by id"

test('a million rows scroll to their end, and are sorted, filtered, searched and profiled as a whole', async ({
  openNote,
  page,
}) => {
  const note = await openNote(MILLION)
  await note.run(1)
  const grid = page.getByRole('grid')
  await expect(page.getByText('First 1,000 rows')).toBeVisible()
  await grid.press('Control+End')
  await expect(page.getByText('1,000,000 rows')).toBeVisible()
  await grid.press('Control+End')
  await expect(rowOf(page, 1_000_000)).toHaveText(['999999', 'row 999999', '4'])
  await expect(rowOf(page, 1_000_000).first()).toBeInViewport()
  expect(await page.getByRole('row').count()).toBeLessThan(40)

  await note.button('Options of id').click()
  await note.button('Descending').click()
  await expect(rowOf(page, 1)).toHaveText(['999999', 'row 999999', '4'])

  await note.button('Options of part').click()
  await note.button('Profile').click()
  await expect(page.getByRole('dialog')).toContainText(/Nulls\s*100,000\s*Distinct\s*5/)
  await page.getByLabel('Condition').selectOption('is NULL')
  await note.button('Filter').click()
  await expect(page.getByText('100,000 rows')).toBeVisible()
  await expect(rowOf(page, 1)).toHaveText(['999990', 'row 999990', 'NULL'])

  await note.button('Remove the filter part is NULL').click()
  await page.getByLabel('Search rows').fill('ROW 77777')
  await expect(page.getByText('11 rows')).toBeVisible()
})

test('with the kernel gone the saved rows show, and a sort says that it covers only those', async ({
  openNote,
  page,
}) => {
  const note = await openNote(MILLION)
  await note.run(1)
  await note.choose('Kernel idle', 'Restart the kernel')
  await expect(page.getByText('Run the paragraph to see the rest')).toBeVisible()
  await page.getByTitle('id: bigint').dblclick()
  await expect(rowOf(page, 1).first()).toHaveText('999')
  await expect(page.getByRole('note')).toContainText('only the first 1,000 rows')
})

test('NULL differs from the text null, nested values open, and columns are resized, hidden and copied', async ({
  openNote,
  page,
}) => {
  const note = await openNote(
    "%sql select * from values ('null', 1, named_struct('tags', array('x', 'y'))), (null, -2, null), ('=1+1', 3, null) as t(word, n, extra)",
  )
  await note.run(1)
  await expect(page.getByRole('columnheader')).toHaveText(['Row', /word\s*string/, /n\s*int/, /extra\s*struct/])
  await expect(rowOf(page, 1).first()).toHaveText('null')
  await expect(rowOf(page, 2).first()).toHaveText('NULL')

  await rowOf(page, 1).last().getByText('x').click()
  await expect(page.getByRole('dialog')).toContainText(/tags: 2 items\s*0: "x"\s*1: "y"/)
  await page.keyboard.press('Escape')

  await rowOf(page, 2).first().click()
  await page.keyboard.press('Shift+ArrowDown')
  await page.keyboard.press('Shift+ArrowRight')
  await page.keyboard.press('ControlOrMeta+C')
  await expect(page.getByText('4 cells copied')).toBeVisible()
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("\t-2\n'=1+1\t3")

  const header = page.getByRole('columnheader').nth(1)
  const { x, y, width } = await header.boundingBox()
  await page.mouse.move(x + width - 2, y + 20)
  await page.mouse.down()
  await page.mouse.move(x + 300, y + 20)
  await page.mouse.up()
  await expect(header).toHaveCSS('width', '300px')
  await note.choose('Columns', 'n')
  await expect(rowOf(page, 3)).toHaveText(['=1+1', 'NULL'])
})

test('a download holds every row, in each format', async ({ openNote }) => {
  const note = await openNote("%sql select id, '=SUM(A1)' as text from range(2500) order by id")
  await note.run(1)
  const lines = String(await note.download('Download', 'CSV'))
    .trim()
    .split(/\r?\n/)
  expect(lines).toHaveLength(2501)
  expect(lines.at(-1)).toMatch(/^2499,"?'=SUM\(A1\)/)
  expect(String(await note.download('Download', 'TSV'))).toContain('\n2499\t')
  expect(String(await note.download('Download', 'Excel'))).toMatch(/^PK/)
  expect(String(await note.download('Download', 'Parquet'))).toMatch(/^PAR1/)
})

test('a table of 500 columns draws only those in view', async ({ openNote, page }) => {
  const note = await openNote(
    "z.show(spark.range(2).select(Array.from({ length: 500 }, (_, n) => col('id').plus(n).as('c' + n))))",
  )
  await note.run(1)
  await page.getByRole('grid').press('Control+End')
  await expect(rowOf(page, 2).last()).toHaveText('500')
  await expect(rowOf(page, 2).last()).toBeInViewport()
  expect(await page.getByRole('columnheader').count()).toBeLessThan(50)
})
