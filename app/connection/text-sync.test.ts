import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { TextSync } from './text-sync'

function browserStorage() {
  const items = new Map()
  return {
    get length() {
      return items.size
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key),
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  }
}

function openPage(server, storage = browserStorage()) {
  const page = { states: [], storage }
  page.sync = new TextSync({
    noteId: 'N',
    storage,
    onState: (state) => page.states.push(state),
    send: async (update) => {
      if (server.fault) throw new Error(server.fault)
      Y.applyUpdate(server.doc, update)
    },
  })
  page.reopen = () => page.sync.opened(Y.encodeStateAsUpdate(server.doc), true)
  page.text = page.sync.doc.getText('p')
  page.reopen()
  return page
}

test('an edit counts as saved only after the server has answered', async () => {
  const server = { doc: new Y.Doc() }
  const page = openPage(server)
  page.text.insert(0, 'one')
  expect(page.states.at(-1).pending).toBe(true)
  await page.sync.settled()
  expect(page.states.at(-1)).toEqual({ pending: false })
  expect(server.doc.getText('p').toString()).toBe('one')
})

test('edits made offline merge with what others wrote meanwhile', async () => {
  const server = { doc: new Y.Doc(), fault: 'offline' }
  server.doc.getText('p').insert(0, 'middle')
  const page = openPage(server)
  page.text.insert(0, 'start ')
  await page.sync.settled()
  expect(page.states.at(-1)).toEqual({ pending: true, fault: 'offline' })

  server.doc.getText('p').insert(6, ' end')
  server.fault = undefined
  page.reopen()
  await page.sync.settled()
  expect([page.text.toString(), server.doc.getText('p').toString()]).toEqual(['start middle end', 'start middle end'])
})

test('text that could not be saved outlives its tab, and is forgotten once the server has it', async () => {
  const server = { doc: new Y.Doc(), fault: 'The disk is full.' }
  const first = openPage(server)
  first.text.insert(0, 'naïve ')
  await first.sync.settled()
  first.text.insert(6, '🚣')
  first.sync.close()

  server.fault = undefined
  const second = openPage(server, first.storage)
  await second.sync.settled()
  expect(server.doc.getText('p').toString()).toBe('naïve 🚣')
  expect(first.storage.length).toBe(0)
})
