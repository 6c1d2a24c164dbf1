import { expect, test } from './testing/fixtures'
import { barsOf, NotePage, rowOf } from './testing/note-page'

const SCRIPT = '<img src=x onerror="top.ran=1"><script>top.ran=1</script>'

/** Looks for elements that came from the text, and not only for their effect, which the page's policy would also stop. */
async function expectInert(page) {
  expect(await page.evaluate(() => window.ran)).toBeUndefined()
  await expect(page.locator('[onerror], [onload], a[href^="javascript:"], main script')).toHaveCount(0)
}

test('script text in a name, a title, a column, a cell, Markdown and HTML runs only inside the sandboxed frame', async ({
  page,
  gondola,
  visit,
}) => {
  const results = (type, data) => ({ code: 'SUCCESS', msg: [{ type, data }] })
  const probe = `<p id=said></p><script>for (const reach of [() => top.ran = 1, () => document.cookie, () => localStorage.length]) try { reach(); said.append('reached ') } catch { said.append('refused ') }</script>`
  const imported = {
    name: '<img src=x onerror=top.ran=1>',
    paragraphs: [
      {
        title: SCRIPT,
        config: { title: true },
        text: `// ${SCRIPT}`,
        results: results('TABLE', `${SCRIPT}\tn\n%html ${SCRIPT}\t1\n`),
      },
      { text: `%md ${SCRIPT}\n\n[a link](javascript:top.ran=1) <svg onload="top.ran=1"></svg>` },
      { text: '1', results: results('HTML', probe) },
      { text: '2', results: results('SVG', '<svg xmlns="http://www.w3.org/2000/svg" onload="top.ran=1"/>') },
      { text: '3', results: results('ANGULAR', SCRIPT) },
      { text: `console.log(${JSON.stringify(SCRIPT)}); throw new Error(${JSON.stringify(SCRIPT)})` },
    ],
  }
  const noteId = await gondola.client.rest('POST', '/import', imported)
  await page.goto(gondola.address(`/notes/${noteId}`))
  const note = new NotePage(page)
  await expect(rowOf(page, 1).first()).toContainText(SCRIPT)
  await expect(page.frameLocator('iframe').locator('p')).toHaveText('refused refused refused')
  await note.start(2)
  await expect(note.paragraph(2).locator('.prose')).toContainText('a link')
  await note.run(6, 'Failed')
  await note.button('Outline').click()
  await note.button('Bar chart').click()
  await barsOf(page).hover()
  await expect(page.getByRole('figure').getByRole('status')).toContainText(SCRIPT)
  await expectInert(page)

  const { url } = await gondola.client.ask('link:create', { noteId, hideCode: false })
  const reader = await visit(url)
  await expect(reader.getByRole('heading', { name: SCRIPT })).toBeVisible()
  await expect(reader.locator('.prose')).toContainText('a link')
  await expectInert(reader)

  await page.goto(gondola.origin)
  await page.getByLabel('Search notes').fill('onerror')
  await expect(page.getByRole('list', { name: 'Search results' })).toContainText('<img')
  await expectInert(page)
})
