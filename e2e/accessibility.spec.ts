import AxeBuilder from '@axe-core/playwright'
import { expect, test } from './testing/fixtures'
import { barsOf, rowOf } from './testing/note-page'

async function expectNothingSerious(page, view) {
  const { violations } = await new AxeBuilder({ page })
    .exclude('iframe')
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze()
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`)),
      view,
    )
    .toEqual([])
}

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in any view, in ${colorScheme}`, async ({ openNote, page, gondola }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await page.setViewportSize({ width: 1360, height: 2200 })
    const rows = "%sql select concat('k', id) as name, nullif(id, ${skip=1,1|2}) as n from range(3)"
    const note = await openNote(
      '%md # Title\n[a link](https://example.org) and `code`',
      rows,
      rows,
      'const df = spark.range(3) // three\nconsole.log(1)\ndf',
      'missing',
    )
    await note.button('Run all').click()
    await expect(note.state(5)).toHaveText('Failed')
    await note.button('Bar chart', 3).click()
    await note.button('Chart settings').click()
    await note.button('1 job', 2).press('Enter')
    await note.button('Plan', 4).press('Enter')
    await note.button('Outline').click()
    await barsOf(page).first().waitFor()
    await page.getByRole('tab', { name: 'Graph' }).waitFor()
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme)
    await expectNothingSerious(page, 'the note')

    await note.button('Options of n').click()
    await note.button('Profile').click()
    await page.getByText('Distinct').waitFor()
    await expectNothingSerious(page, "a column's options")
    await page.keyboard.press('Escape')

    for (const item of ['Share…', 'Revisions…', 'Schedule…', 'Commands and notes', 'Keyboard shortcuts']) {
      await note.choose('Note actions', item)
      await page.getByRole('dialog').waitFor()
      await expect(page.getByRole('img', { name: 'Loading' })).toBeHidden()
      await expectNothingSerious(page, item)
      await page.keyboard.press('Escape')
    }

    await note.button('Engine: This machine').click()
    await expectNothingSerious(page, 'the engines')
    await page.getByRole('menuitem', { name: 'Add a Spark cluster…' }).click()
    await note.button('Add a cluster').click()
    await expectNothingSerious(page, "a cluster's form")

    const { url } = await gondola.client.ask('link:create', { noteId: note.id, hideCode: false })
    await page.goto(url)
    await barsOf(page).first().waitFor()
    await expectNothingSerious(page, 'the report')
    await page.goto(gondola.origin)
    await page.getByRole('link', { name: 'Welcome' }).waitFor()
    await expectNothingSerious(page, 'the list of notes')
  })
}

test('a table is sorted, and its chart drawn and read, by keyboard alone', async ({ openNote, page }) => {
  const note = await openNote("%sql select * from values ('fig', 3), ('lime', 5) as t(fruit, n)")
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  const tabTo = async (target) => {
    await target.waitFor()
    for (let stops = 0; stops < 30 && !(await target.evaluate((element) => element.matches(':focus'))); stops++)
      await press('Tab')
    await expect(target).toBeFocused()
  }
  await tabTo(note.paragraph(1))
  await press('ControlOrMeta+Enter')
  await tabTo(page.getByRole('grid'))
  await press('ArrowRight', 'Tab', 'Enter')
  await tabTo(note.button('Descending'))
  await press('Enter')
  await expect(rowOf(page, 1)).toHaveText(['lime', '5'])
  await expect(note.button('Options of n')).toBeFocused()

  await note.paragraph(1).focus()
  await tabTo(note.button('Bar chart'))
  await press('Enter')
  await tabTo(page.getByRole('figure').getByRole('application'))
  await press('ArrowRight')
  await expect(page.getByRole('figure').getByRole('status')).toHaveText(/lime.*5$/)
})
