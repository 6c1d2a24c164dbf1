import { TestClient } from '../server/testing/test-client'
import { expect, test } from './testing/fixtures'
import { NotePage } from './testing/note-page'

async function account(client, route, name, more = {}) {
  const response = await client.fetch('POST', `/api/account/${route}`, {
    name,
    email: `${name}@example.org`,
    password: 'a long enough password',
    ...more,
  })
  return new TestClient(client.origin, { cookie: response.headers.getSetCookie()[0].split(';')[0] })
}

/** An owner with a note open, and a second account that has no right to it yet. */
async function twoAccounts(gondola, visit, text) {
  const noteId = await gondola.client.rest('POST', '', { paragraphs: [{ text }] })
  const owner = await account(gondola.client, 'set-up', 'Owner')
  const { url } = await owner.ask('user:invite', {})
  const guest = await account(new TestClient(gondola.origin, {}), 'join', 'Guest', {
    invitation: url.split('/').at(-1),
  })
  owner.close()
  const open = async (client) => new NotePage(await visit(`${gondola.origin}/notes/${noteId}`, client))
  return [await open(owner), await open(guest)]
}

async function giveRole(owner, role) {
  await owner.button('Share').click()
  await owner.page.getByRole('tab', { name: 'People' }).click()
  await owner.page.getByLabel('Role of Guest').selectOption(role)
  if (role === 'Writer') {
    await expect(owner.page.getByText('run any code among the files')).toBeVisible()
    await owner.button('Allow writing').click()
  }
  await expect(owner.page.getByLabel('Role of Guest').locator('option:checked')).toHaveText(role)
  await owner.button('Close').click()
}

test('a note is private, and each change of role acts at once on an open page', async ({ ownGondola, visit }) => {
  const [owner, guest] = await twoAccounts(ownGondola, visit, '6 * 7')
  await expect(guest.page.getByText('This note cannot be opened')).toBeVisible()

  await giveRole(owner, 'Reader')
  await guest.page.reload()
  await guest.append(1, '0')
  await expect(guest.code(1)).toHaveText('6 * 7')
  await expect(guest.button('Run all')).toBeHidden()

  await giveRole(owner, 'Runner')
  await guest.run(1)
  await expect(owner.paragraph(1)).toContainText(/Finished.*Guest.*42/)
  await giveRole(owner, 'No access')
  await expect(guest.page.getByText('no longer shared with you')).toBeVisible()
})

test("two people type in one paragraph, see each other's cursor, undo only their own edits, and comment", async ({
  ownGondola,
  visit,
}) => {
  const [owner, guest] = await twoAccounts(ownGondola, visit, '// ')
  await giveRole(owner, 'Writer')
  await guest.page.reload()
  await owner.append(1, 'mine ')
  await expect(guest.code(1)).toHaveText('// mine')
  await guest.append(1, 'yours')
  await expect(owner.code(1)).toHaveText('// mine yours')
  await expect(owner.page.locator('.peer-cursor')).toHaveText('Guest')
  await expect(guest.button('Go to Owner')).toBeVisible()
  await owner.page.keyboard.press('ControlOrMeta+Z')
  await expect(guest.code(1)).toHaveText('// yours')

  await guest.choose('Paragraph actions', 'Comment')
  await guest.page.getByLabel('New comment').fill('Is this right?')
  await guest.button('Comment').click()
  await owner.button('1 open comment').click()
  await expect(owner.page.getByRole('article')).toContainText(/Guest.*Is this right\?/)
  await owner.button('Resolve').click()
  await expect(guest.button('1 open comment')).toBeHidden()
})

test('two browsers edit one paragraph through a dropped connection, and end with the same text', async ({
  openNote,
  page,
  gondola,
  visit,
}) => {
  const first = await openNote('// ')
  const second = new NotePage(await visit('about:blank'))
  const line = { up: Promise.resolve(), sockets: [] }
  await second.page.routeWebSocket(/socket\.io/, async (socket) => {
    await line.up
    line.sockets.push(socket, socket.connectToServer())
  })
  await second.page.goto(gondola.address(new URL(page.url()).pathname))
  await second.edit(1)

  line.up = new Promise((resolve) => (line.mend = resolve))
  for (const socket of line.sockets) await socket.close()
  await expect(second.page.getByText('Offline', { exact: true })).toBeVisible()
  await second.page.keyboard.type('apart;')
  await expect(second.page.getByText('Not saved')).toBeVisible()
  await first.append(1, 'online;')
  await first.saved()

  line.mend()
  await second.saved()
  await expect(first.code(1)).toHaveText(/^\/\/\s(apart;online;|online;apart;)$/)
  await expect(second.code(1)).toHaveText(await first.code(1).innerText())
})

test('after kill -9, saved text is there, the run is aborted, and unsaved text comes back from the browser', async ({
  ownGondola,
  page,
  context,
}) => {
  const id = await ownGondola.client.rest('POST', '', {
    paragraphs: [{ text: "console.log('on'); await sleep(600000)" }, { text: '// ' }],
  })
  await page.goto(ownGondola.address(`/notes/${id}`))
  const note = new NotePage(page)
  await note.start(1)
  await expect(note.printed(1)).toHaveText('on')
  await note.append(2, 'saved')
  await note.saved()
  await ownGondola.stop('SIGKILL')
  await page.keyboard.insertText(' and unsaved')
  await expect(page.getByText('Not saved')).toBeVisible()
  await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(1)
  await page.close()

  await ownGondola.start()
  const again = new NotePage(await context.newPage())
  await again.page.goto(ownGondola.address(`/notes/${id}`))
  await expect(again.state(1)).toHaveText('Cancelled')
  await expect(again.code(2)).toHaveText('// saved and unsaved')
})
