import { expect, test } from './testing/fixtures'
import { barsOf, NotePage } from './testing/note-page'

const ZEPPELIN_NOTE = {
  name: 'From Zeppelin',
  defaultInterpreterGroup: 'spark',
  config: { cron: '0 0/5 * * * ?' },
  paragraphs: [
    { text: 'val answer = 42', results: { code: 'SUCCESS', msg: [{ type: 'ANGULAR', data: '<b>{{answer}}</b>' }] } },
    {
      text: '%sql select * from fruit',
      config: {
        results: [
          {
            graph: {
              mode: 'multiBarChart',
              keys: [{ name: 'fruit', index: 0 }],
              values: [{ name: 'n', index: 1, aggr: 'sum' }],
            },
          },
        ],
      },
      results: { code: 'SUCCESS', msg: [{ type: 'TABLE', data: 'fruit\tn\nfig\t3\nlime\t5\n' }] },
    },
  ],
}

test('notes are moved into folders, cloned, found, trashed, restored and deleted', async ({ page, gondola }) => {
  await gondola.client.rest('POST', '', {
    name: 'Draft',
    paragraphs: [{ text: '1' }, { text: '%sql select zanzibar from islands' }],
  })
  await page.goto(gondola.link)
  const home = new NotePage(page)
  await home.choose('Actions for Draft', 'Rename or move…')
  await page.getByLabel('Name', { exact: true }).fill('Trips/Islands')
  await page.keyboard.press('Enter')
  await home.choose('Actions for the folder Trips', 'Rename or move…')
  await page.getByLabel('Name', { exact: true }).fill('Travel')
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: 'Travel 1 note' }).waitFor()

  await page.getByLabel('Search notes').fill('zanzib')
  await page
    .getByRole('list', { name: 'Search results' })
    .getByRole('link', { name: /Travel\/Islands/ })
    .click()
  await expect(home.paragraph(2)).toBeFocused()
  await page.getByRole('link', { name: 'all notes' }).click()

  await home.choose('Actions for Islands', 'Clone')
  await page.getByRole('button', { name: 'Travel 2 notes' }).waitFor()
  await home.choose('Actions for Islands', 'Move to the trash')
  await home.button('Trash (1)').click()
  await home.button('Restore').click()
  await home.button('Back to notes').click()
  await home.choose('Actions for Islands', 'Move to the trash')
  await home.button('Trash (1)').click()
  await home.button('Delete Islands for good').click()
  await home.button('Delete for good').click()
  await expect(page.getByText('The trash is empty')).toBeVisible()
})

test('a revision is named, compared side by side and restored', async ({ openNote, page }) => {
  const note = await openNote('const rate = 1')
  await note.edit(1)
  await page.keyboard.press('ControlOrMeta+S')
  await page.getByLabel('What this version is').fill('Before the change')
  await page.keyboard.press('Enter')
  await page.getByText('Revision saved').waitFor()
  await note.append(1, '5')
  await note.choose('Note actions', 'Revisions…')
  await page.getByRole('button', { name: 'Before the change' }).click()
  await expect(page.locator('del')).toHaveText('const rate = 1')
  await expect(page.locator('ins')).toHaveText('const rate = 15')
  await note.button('Restore').click()
  await expect(note.code(1)).toHaveText('const rate = 1')
})

test('a schedule refuses a wrong expression, runs the note and lists its runs', async ({ openNote, page }) => {
  const note = await openNote('%md On time')
  await note.choose('Note actions', 'Schedule…')
  await page.getByLabel('Cron expression').fill('sometimes')
  await note.button('Save').click()
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('is not a schedule')
  await page.getByLabel('Cron expression').fill('* * * * * ?')
  await note.button('Save').click()
  await expect(page.getByRole('list', { name: 'Last runs' })).toContainText('finished')
  await note.button('Remove').click()
  await expect(page.getByText('No run is planned.')).toBeVisible()
})

test("Zeppelin's note is imported with its chart, and exported in each format", async ({ page, gondola }) => {
  await page.goto(gondola.link)
  const note = new NotePage(page)
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), note.button('Import').click()])
  await chooser.setFiles({
    name: 'old.zpln',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify(ZEPPELIN_NOTE)),
  })
  await expect(barsOf(page)).toHaveCount(2)
  await expect(note.paragraph(1)).toContainText('Scala does not run in Gondola')
  await expect(note.paragraph(1)).toContainText('cannot draw this %angular output')
  await expect(note.button('Schedule off')).toBeVisible()

  const exported = async (format) => String(await note.download('Note actions', 'Export', `Export as ${format}`))
  expect(await exported('Zeppelin (.zpln)')).toContain('{{answer}}')
  expect(JSON.parse(await exported('Jupyter (.ipynb)')).cells).toHaveLength(2)
  expect(await exported('Markdown (.md)')).toContain('```sql')
  expect(await exported('HTML with code')).toContain('val answer')
  expect(await exported('HTML without code')).not.toContain('val answer')
})

test('dropped files are imported, and one that is not a note gets a reason', async ({ page, gondola }) => {
  await page.goto(gondola.link)
  const dataTransfer = await page.evaluateHandle(() => {
    const dropped = new DataTransfer()
    dropped.items.add(new File(['{"cells": [{"cell_type": "code", "source": "1"}], "nbformat": 4}'], 'Dropped.ipynb'))
    dropped.items.add(new File(['{"weather": "fine"}'], 'weather.json'))
    return dropped
  })
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer })
  await expect(page.getByRole('link', { name: 'Dropped' })).toBeVisible()
  await expect(page.getByText(/weather\.json was not imported.*paragraphs/)).toBeVisible()
})
