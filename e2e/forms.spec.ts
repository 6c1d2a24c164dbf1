import { expect, test } from './testing/fixtures'
import { rowOf } from './testing/note-page'

test('templates make forms, and changing a select or a checkbox runs the paragraph again', async ({
  openNote,
  page,
}) => {
  const note = await openNote(
    "%sql select '${name=Ada}' as name, ${size=1,1(Small)|2(Large)} as size, array(${checkbox:picks=7,7|8}) as picks",
  )
  await note.run(1)
  await expect(rowOf(page, 1)).toHaveText(['Ada', '1', '[7]'])
  await page.getByRole('textbox', { name: 'name', exact: true }).fill("O'Hara")
  await page.getByRole('combobox', { name: 'size' }).selectOption('Large')
  await expect(rowOf(page, 1)).toHaveText(["O'Hara", '2', '[7]'])
  await note.choose('Note actions', 'Switch between code and report')
  await expect(page).toHaveURL(/\?report$/)
  await page.reload()
  await page.getByRole('checkbox', { name: '8' }).check()
  await expect(note.code(1)).toBeHidden()
  await expect(rowOf(page, 1)).toHaveText(["O'Hara", '2', '[7, 8]'])
})

test('z makes forms of the paragraph and of the note, and a password is never saved', async ({ openNote, page }) => {
  const note = await openNote("console.log(z.noteTextbox('region', 'north'), z.password('key').length)")
  await note.run(1)
  await page.getByRole('region', { name: 'Forms of the note' }).getByLabel('region').fill('south')
  await page.getByLabel('key', { exact: true }).fill('swordfish')
  await page.keyboard.press('Enter')
  await expect(note.printed(1)).toHaveText('south 9')
  expect(String(await note.download('Note actions', 'Export', 'Export as Zeppelin (.zpln)'))).not.toContain('swordfish')
  await page.reload()
  await expect(page.getByLabel('region', { exact: true })).toHaveValue('south')
  await expect(page.getByLabel('key', { exact: true })).toHaveValue('')
})

test('display directives draw a table, HTML and a picture, and a shell streams until it is cancelled', async ({
  openNote,
  page,
}) => {
  const note = await openNote(
    "console.log('%table name\\tsize\\nsun\\t100')",
    "console.log('%html <b id=out></b><script>out.textContent = 6 * 7</script>')",
    `console.log('%svg <svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"/>')`,
    '%sh echo started; sleep 600',
  )
  await note.button('Run all').click()
  await expect(rowOf(page, 1)).toHaveText(['sun', '100'])
  await expect(page.frameLocator('iframe').locator('b')).toHaveText('42')
  await expect(page.getByAltText('Image output')).toHaveJSProperty('naturalWidth', 30)
  await expect(note.printed(4)).toHaveText('started')
  await note.button('Stop all').click()
  await expect(note.state(4)).toHaveText('Cancelled')
})
