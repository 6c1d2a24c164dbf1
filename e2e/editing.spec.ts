import { expect, test } from './testing/fixtures'
import { Gondola } from './testing/gondola'
import { NotePage } from './testing/note-page'

const codes = (note) => note.paragraphs.locator('.view-lines')

test("paragraphs are added, cloned, moved and deleted by Zeppelin's keys, and a delete is undone", async ({
  openNote,
  page,
}) => {
  const note = await openNote('1')
  await note.edit(1)
  await page.keyboard.press('Control+Alt+B')
  await expect(note.editor(2)).toBeFocused()
  await page.keyboard.type('2')
  await page.keyboard.press('Control+Shift+C')
  await expect(note.editor(3)).toBeFocused()
  await page.keyboard.type('3')
  await page.keyboard.press('Control+Alt+K')
  await expect(codes(note)).toHaveText(['1', '23', '2'])
  await expect(note.editor(2)).toBeFocused()
  await page.keyboard.press('Control+Alt+D')
  await expect(codes(note)).toHaveText(['1', '2'])
  await note.button('Undo').click()
  await expect(codes(note)).toHaveText(['1', '23', '2'])
  await page.reload()
  await expect(codes(note)).toHaveText(['1', '23', '2'])
})

test('a paragraph is dragged to another place', async ({ openNote }) => {
  const note = await openNote('1', '2', '3')
  await note.paragraph(3).hover()
  await note
    .paragraph(3)
    .getByTitle('Drag to move')
    .dragTo(note.paragraph(1), { targetPosition: { x: 200, y: 4 }, steps: 5 })
  await expect(codes(note)).toHaveText(['3', '1', '2'])
})

test('titles, widths and hidden parts are saved', async ({ openNote, page }) => {
  const note = await openNote("'left'", "'right'")
  await note.runAll()
  for (const number of [1, 2]) {
    await note.edit(number)
    await note.choose(note.button('Paragraph actions', number), 'Width', 'Half')
  }
  await note.edit(1)
  await page.keyboard.press('Control+Alt+T')
  await expect(page.getByLabel('Title', { exact: true })).toBeFocused()
  await page.keyboard.type('On the left')
  await page.keyboard.press('Enter')
  await expect(note.editor(1)).toBeFocused()
  await page.keyboard.press('Control+Alt+E')
  await note.edit(2)
  await page.keyboard.press('Control+Shift+Minus')
  await expect(note.paragraph(2)).toHaveCSS('grid-column-end', 'span 5')
  await page.keyboard.press('Control+Alt+O')
  await expect(note.printed(2)).toBeHidden()

  await page.reload()
  await expect(note.paragraph(1).getByLabel('Title')).toHaveValue('On the left')
  await expect(note.printed(1)).toContainText('left')
  await expect(note.button('Code hidden', 1)).toBeVisible()
  await expect(note.button('Output hidden', 2)).toBeVisible()
  const [left, right] = await Promise.all([1, 2].map((number) => note.paragraph(number).boundingBox()))
  expect(right.y).toBe(left.y)
  expect(right.x).toBeGreaterThan(left.x + left.width)
})

test('running above or below skips a disabled paragraph, and output can be cleared', async ({ openNote, page }) => {
  const note = await openNote('1', '2', '3', '4')
  const states = page.getByRole('status', { name: 'State' })
  await note.edit(2)
  await page.keyboard.press('Control+Alt+R')
  await expect(note.button('Run', 2)).toBeDisabled()
  await note.edit(3)
  await page.keyboard.press('Control+Shift+ArrowUp')
  await expect(states).toHaveText(['Finished', 'Not run', 'Not run', 'Not run'])
  await page.keyboard.press('Control+Shift+ArrowDown')
  await expect(states).toHaveText(['Finished', 'Not run', 'Finished', 'Finished'])
  await page.keyboard.press('Control+Alt+L')
  await expect(note.printed(3)).toBeHidden()
  await expect(note.printed(4)).toHaveText('4')
  await note.append(4, '0')
  await expect(note.paragraph(4)).toContainText('Edited since it ran')
})

test('the keyboard alone moves between paragraphs, and reaches the palette and the help sheet', async ({
  openNote,
  page,
}) => {
  const note = await openNote('1\n2', '3')
  await note.edit(1)
  await page.keyboard.press('ArrowDown')
  await expect(note.editor(2)).toBeFocused()
  await page.keyboard.press('Escape')
  await expect(note.paragraph(2)).toBeFocused()
  await page.keyboard.press('ArrowUp')
  await expect(note.paragraph(1)).toBeFocused()
  await page.keyboard.press('?')
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Run all above')
  await page.keyboard.press('Escape')
  await expect(note.paragraph(1)).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(note.editor(1)).toBeFocused()

  await page.keyboard.press('ControlOrMeta+K')
  await page.getByRole('combobox').pressSequentially('switch between light')
  await page.keyboard.press('Enter')
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark')
  await expect(note.editor(1)).toBeFocused()
})

test('Markdown draws tables, code and maths, and a double click brings back its source', async ({ openNote, page }) => {
  const note = await openNote(
    '%md\n# Report\n\n| a | b |\n|---|---|\n| 1 | 2 |\n\n```sql\nselect 1\n```\n\n$e^{i\\pi}$ costs $5 or $6',
  )
  await note.start(1)
  await expect(page.getByRole('cell')).toHaveText(['1', '2'])
  await expect(page.locator('.hljs-keyword')).toHaveText('select')
  await expect(page.locator('.katex')).toHaveCount(1)
  await expect(note.code(1)).toBeHidden()
  await page.getByRole('heading', { name: 'Report' }).dblclick()
  await expect(note.editor(1)).toBeFocused()
})

test('a note of 200 paragraphs has editors only where they are seen', async ({ openNote, page }) => {
  const note = await openNote(...Array.from({ length: 200 }, (_, index) => `const value${index + 1} = ${index + 1}`))
  await expect(note.paragraphs).toHaveCount(200)
  await note.append(1, '0')
  await note.append(200, '0')
  await expect(note.code(200)).toHaveText('const value200 = 2000')
  await expect(note.editor(1)).toHaveCount(0)
  expect(await page.locator('.monaco-editor').count()).toBeLessThan(40)
  await note.edit(1)
  await page.keyboard.press('ControlOrMeta+Z')
  await expect(note.code(1)).toHaveText('const value1 = 1')
})

test('text past the limit is refused with a message, and what was there stays', async ({ page }) => {
  const gondola = await new Gondola({ GONDOLA_MAX_PARAGRAPH_TEXT: '5000' }).start()
  try {
    const id = await gondola.client.rest('POST', '', { paragraphs: [{ text: '12' }] })
    await page.goto(gondola.address(`/notes/${id}`))
    const note = new NotePage(page)
    await note.edit(1)
    await page.evaluate(() => navigator.clipboard.writeText('0'.repeat(5000)))
    await page.keyboard.press('ControlOrMeta+V')
    await expect(page.getByText('at most 5,000 characters')).toBeVisible()
    await note.append(1, '3')
    await expect(note.code(1)).toHaveText('123')
    await note.saved()
  } finally {
    await gondola.remove()
  }
})

test("an open page follows the system's change between light and dark", async ({ openNote, page }) => {
  await openNote('1')
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme)
  }
})
