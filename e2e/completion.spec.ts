import { expect, test } from './testing/fixtures'

/** Empties the paragraph, types with real keys, and gives the suggestions. */
async function suggestions(note, number, before, typed) {
  await note.edit(number)
  await note.page.keyboard.press('Escape')
  await note.edit(number)
  await note.page.keyboard.press('ControlOrMeta+A')
  await note.page.keyboard.insertText(before)
  await note.page.keyboard.type(typed)
  return note.page.locator('.suggest-widget.visible .monaco-list-row .label-name')
}

test('TypeScript completes from the real API, and knows the variables above', async ({ openNote, page }) => {
  const note = await openNote("const df = 'text at first'", 'const broken = {', 'const df = spark.range(10)', '')
  await expect(await suggestions(note, 4, 'spark', '.createD')).toContainText(['createDataFrame'])
  await expect(await suggestions(note, 4, 'F', '.dayofw')).toContainText(['dayofweek'])
  await expect(page.locator('.suggest-details')).toContainText('Sunday')
  await expect(await suggestions(note, 4, 'df', '.withColumnR')).toContainText(['withColumnRenamed'])
  await page.keyboard.press('Tab')
  await page.keyboard.type('(')
  await expect(note.code(4)).toContainText('df.withColumnRenamed(')
  await expect(page.locator('.parameter-hints-widget.visible')).toContainText('DataFrame')
})

test('SQL completes its prefix, tables, columns and functions with their docs', async ({ openNote, page }) => {
  const note = await openNote(
    "spark.createDataFrame([[1, 'a']], ['quantity', 'label']).createOrReplaceTempView('orders')",
    '',
  )
  await note.run(1)
  await expect(await suggestions(note, 2, '%', 'sq')).toHaveText(['%sql'])
  await expect(await suggestions(note, 2, '%sql select * from ', 'ord')).toHaveText(['orders'])
  await expect(await suggestions(note, 2, '%sql select * from orders o where o', '.')).toHaveText(['quantity', 'label'])
  await expect(await suggestions(note, 2, '%sql select ', 'dayofwe')).toContainText(['dayofweek'])

  await expect(page.locator('.suggest-details')).toContainText('Sunday')
})

test('in SQL, Enter keeps a new alias, and takes a suggestion that was picked', async ({ openNote, page }) => {
  const note = await openNote('')
  await expect(await suggestions(note, 1, '%sql select 1 ', 'value')).toContainText(['values'])
  await page.keyboard.press('Enter')
  await page.keyboard.type('li')
  const focused = page.locator('.suggest-widget.visible .focused .label-name')
  await expect(focused).toHaveText('limit')
  await page.keyboard.press('ArrowDown')
  await expect(focused).toHaveText('like')
  await page.keyboard.press('Enter')
  await expect(note.code(1).locator('.view-line')).toHaveText(['%sql select 1 value', 'like'])
})

test("Python completes its prefix, and the note's names before any Python runs", async ({ openNote, page }) => {
  const note = await openNote('%pyspark\nrevenue = spark.range(3)', '')
  await expect(await suggestions(note, 2, '', '%py')).toContainText(['%pyspark'])
  await expect(await suggestions(note, 2, '%pyspark\nn = ', 'rev')).toContainText(['revenue'])
  await page.keyboard.press('Tab')
  await expect(note.code(2)).toContainText(/n\s=\srevenue$/)
})
