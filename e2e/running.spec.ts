import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from './testing/fixtures'
import { NotePage, rowOf } from './testing/note-page'

test('output streams, and a reload and a second tab in mid-run see the same', async ({
  openNote,
  page,
  context,
  gondola,
}) => {
  const note = await openNote(`import { existsSync } from 'node:fs'
console.log('before')
while (!existsSync('go-on')) await sleep(20)
console.log('after')`)
  await note.start(1)
  await expect(note.printed(1)).toHaveText('before')

  await page.reload()
  const second = new NotePage(await context.newPage())
  await second.page.goto(page.url())
  for (const tab of [note, second]) {
    await expect(tab.state(1)).toHaveText('Running')
    await expect(tab.printed(1)).toHaveText('before')
  }
  writeFileSync(path.join(gondola.folder, 'go-on'), '')
  for (const tab of [note, second]) {
    await expect(tab.state(1)).toHaveText('Finished')
    await expect(tab.printed(1)).toHaveText('before after')
  }
  await second.append(1, ' // from the second tab')
  await expect(note.code(1)).toContainText('// from the second tab')
})

test('cancel stops an endless loop and a long query, and keeps the variables', async ({ openNote }) => {
  const note = await openNote(
    "const kept = 42\nconsole.log('looping')\nwhile (true) {}",
    '%sql select sum(id % 7) from range(100000000000000)',
    'kept',
  )
  await note.start(1)
  await expect(note.printed(1)).toHaveText('looping')
  await note.button('Cancel', 1).click()
  await expect(note.state(1)).toHaveText('Cancelled')

  await note.start(2)
  await expect(note.paragraph(2).getByRole('progressbar')).toBeVisible()
  await note.page.keyboard.press('Control+Alt+C')
  await expect(note.state(2)).toHaveText('Cancelled')
  await note.run(3)
  await expect(note.printed(3)).toHaveText('42')
})

test('during an endless print loop the page takes typing, and the server serves other notes', async ({
  openNote,
  gondola,
}) => {
  const note = await openNote("for (let i = 0; ; i++) console.log('line ' + i)", '')
  await note.start(1)
  await expect(note.printed(1).getByText('characters are left out')).toBeAttached()
  await note.edit(2)
  await note.page.keyboard.type('1234567890')
  await expect(note.code(2)).toHaveText('1234567890')
  await note.saved()
  expect((await (await gondola.client.createNote('%md served')).run(0)).status).toBe('FINISHED')
  await note.button('Cancel', 1).click()
  await expect(note.state(1)).toHaveText('Cancelled')
})

test('run all stops at the first failure, whose line is marked in the editor', async ({ openNote }) => {
  const note = await openNote('1 + 1', "const fine = 1\nthrow new Error('no such thing')\nfine", '3')
  await note.button('Run all').click()
  await expect(note.paragraph(2).getByRole('alert')).toContainText(/no such thing.*line 2/s)
  await expect(note.state(1)).toHaveText('Finished')
  await expect(note.state(2)).toHaveText('Failed')
  await expect(note.state(3)).toHaveText('Not run')
  await note.button('Paragraph 2 failed').click()
  await expect(note.paragraph(2)).toBeFocused()
  const [mark, line] = await Promise.all(
    [note.paragraph(2).locator('.code-error-line'), note.code(2).locator('.view-line', { hasText: 'throw' })].map(
      (part) => part.boundingBox(),
    ),
  )
  expect(mark.y).toBe(line.y)
})

test('an unknown column in SQL is underlined', async ({ openNote, page }) => {
  const note = await openNote('%sql\nselect id,\n  id + balanse\nfrom range(3)')
  await note.run(1, 'Failed')
  await expect(page.locator('.code-error-word')).toHaveText('balanse')
})

test('a kernel that dies is reported and replaced, and a restart forgets the variables', async ({ openNote, page }) => {
  const note = await openNote("process.kill(process.pid, 'SIGKILL')", 'const alive = 1', 'typeof alive')
  await note.run(1, 'Failed')
  await expect(note.paragraph(1).getByRole('alert')).toContainText('kernel')
  await note.run(2)
  await note.run(3)
  await expect(note.printed(3)).toContainText('number')
  await note.choose('Kernel idle', 'Restart the kernel')
  await expect(page.getByRole('button', { name: 'No kernel' })).toBeVisible()
  await note.start(3)
  await expect(note.printed(3)).toContainText('undefined')
})

test('the estimate of a countApprox streams until it is exact', async ({ openNote, page, gondola }) => {
  const note = await openNote(`import { existsSync } from 'node:fs'
sc.range(0, 400, 1, 40).filter((n) => { while (n === 399 && !existsSync('count-on')) sleep(20); return n % 2 === 0 }).countApprox(200, 0.95)`)
  await note.start(1)
  const estimate = page.getByRole('group', { name: 'Estimate of countApprox' })
  await expect(estimate).toContainText('still counting')
  writeFileSync(path.join(gondola.folder, 'count-on'), '')
  await expect(estimate).toContainText(/exact\s*200/)
})

test('a DataFrame shows its schema, and its rows and plans on request', async ({ openNote, page }) => {
  const note = await openNote("spark.range(5).filter('id > 2').withColumn('twice', col('id').multiply(2))")
  await note.run(1)
  await expect(page.getByRole('group', { name: 'DataFrame' })).toContainText('twice bigint')
  await note.button('Preview').click()
  await expect(rowOf(page, 2)).toHaveText(['4', '8'])
  await note.button('Plan').click()
  await expect(page.getByRole('tab')).toHaveText([
    'Graph',
    'Parsed Logical Plan',
    'Analyzed Logical Plan',
    'Optimized Logical Plan',
    'Physical Plan',
  ])
  await expect(page.locator('.react-flow__node').first()).toBeVisible()
  await page.getByRole('tab', { name: 'Analyzed Logical Plan' }).click()
  await expect(page.getByRole('tabpanel')).toContainText('Filter')
})

test('jobs show their stages, their tasks and the rows and time of each operator', async ({ openNote }) => {
  const note = await openNote(
    'sc.range(0, 1000, 1, 4).map((n) => n * 2).count()',
    '%sql select id % 7 k, count(*) from range(3000000) group by 1',
  )
  await note.runAll()
  await note.button('1 job', 1).click()
  await expect(note.paragraph(1)).toContainText('4 of 4 tasks')
  await expect(note.paragraph(1).getByRole('img', { name: 'Timeline of 4 tasks' })).toBeVisible()
  await note.button('1 job', 2).click()
  const operators = note.paragraph(2).locator('.react-flow__node')
  await expect(operators.filter({ hasText: '3,000,000 rows' }).first()).toBeVisible()
  await expect(operators.filter({ hasText: 'slowest' })).toHaveCount(1)
})

test('the side panel lists the outline, variables, tables and cached data', async ({ openNote, page }) => {
  const note = await openNote(
    '%md ## Numbers',
    "const numbers = spark.range(100).cache()\nnumbers.createOrReplaceTempView('hundred')\nnumbers.count()",
  )
  await note.runAll()
  const panel = page.getByRole('complementary')
  await note.button('Outline').click()
  await expect(panel.getByRole('listitem')).toHaveText(['Numbers', /^const numbers/])
  await note.button('Variables').click()
  await expect(panel).toContainText(/numbers\s*DataFrame/)
  await note.button('Cached data').click()
  await expect(panel).toContainText(/[1-9][\d.]* K?B in memory/)
  await note.button('Tables').click()
  await expect(panel.getByRole('list', { name: 'Columns of hundred' })).toHaveText(/id\s*bigint/)
  await note.button('Query it').click()
  await expect(note.paragraph(3)).toContainText('100 rows')
})
