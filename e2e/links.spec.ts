import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, test } from './testing/fixtures'
import { barsOf, rowOf } from './testing/note-page'

async function makeLink(note, { hideCode = false, shows } = {}) {
  await note.button('Share').click()
  if (shows) await note.page.getByLabel('What the link shows').selectOption({ index: shows })
  await note.page.getByRole('checkbox', { name: 'Hide the code' }).setChecked(hideCode)
  await expect(note.page.getByRole('dialog')).toContainText('only from this machine')
  await note.button('Make a link').click()
  const address = await note.page.getByLabel('The new link').inputValue()
  await note.page.keyboard.press('Escape')
  return address
}

test('a link is a live report that loads no editor, is sent no hidden code, and ends when it is revoked', async ({
  openNote,
  page,
  visit,
}) => {
  const note = await openNote("%sql /* secret recipe */ select * from values ('fig', 3), ('lime', 5) as t(fruit, n)")
  await note.run(1)
  const address = await makeLink(note, { hideCode: true })

  const reader = await visit('about:blank')
  const [fetched, received] = [[], []]
  reader.on('request', (request) => fetched.push(request.url()))
  reader.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => received.push(String(payload))))
  await reader.setViewportSize({ width: 375, height: 700 })
  await reader.goto(address)
  await reader.getByTitle('n: int').dblclick()
  await expect(rowOf(reader, 1)).toHaveText(['lime', '5'])
  await reader.getByRole('button', { name: 'Bar chart' }).click()
  await expect(barsOf(reader)).toHaveCount(2)
  expect(await reader.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  await expect(rowOf(page, 1)).toHaveText(['fig', '3'])

  await note.append(1, ' where n > 4')
  await note.start(1)
  await expect(reader.getByText('1 row ·')).toBeVisible()
  expect(received.join()).toContain('lime')
  expect(received.join()).not.toContain('secret recipe')
  expect(fetched.filter((url) => url.includes('/generated/'))).toEqual([])

  await note.button('Share').click()
  await note.button('Revoke').click()
  await expect(reader.getByText('This link does not work')).toBeVisible()
  await reader.reload()
  await expect(reader.getByText('This link does not work')).toBeVisible()
})

test('a link to one paragraph shows that one alone, with its code, inside another page', async ({ openNote, page }) => {
  const note = await openNote("'private'", "'public'.toUpperCase()")
  await note.runAll()
  const frame = `<iframe src="${await makeLink(note, { shows: 2 })}"></iframe>`
  const wiki = createServer((_, response) => response.setHeader('content-type', 'text/html').end(frame))
  await once(wiki.listen(0, '127.0.0.1').unref(), 'listening')
  await page.goto(`http://localhost:${wiki.address().port}`)
  const embedded = page.frameLocator('iframe').getByRole('main')
  await expect(embedded).toContainText(/toUpperCase.*PUBLIC/)
  await expect(embedded).not.toContainText('private')
  wiki.close()
})
