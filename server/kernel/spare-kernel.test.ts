import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { Awareness, encodeAwarenessUpdate } from 'y-protocols/awareness'
import * as Y from 'yjs'
import { textOf } from '../testing/test-client'
import { TestServer } from '../testing/test-server'

const STARTED = 'console.log(performance.timeOrigin)'
/** Enough for a process to have noted its start, on a loaded machine too. */
const PAUSE = 2000

async function start() {
  const server = await TestServer.start({ trustAll: true })
  onTestFinished(() => server.stop())
  return server
}

async function appear(note, state) {
  const awareness = new Awareness(new Y.Doc())
  awareness.setLocalState(state)
  await note.client.ask('awareness:update', {
    ...note.ref,
    update: encodeAwarenessUpdate(awareness, [awareness.clientID]),
  })
  awareness.destroy()
}

const enter = (note) => appear(note, { paragraphId: note.at(0).paragraphId })

async function findsKernelStarted(note) {
  const asked = Date.now()
  return Number(textOf(await note.run(0))) < asked
}

test('a cursor in a paragraph starts a kernel ahead of the run, and only one note gets it', async () => {
  const { admin } = await start()
  const [first, second] = [await admin.createNote(STARTED), await admin.createNote(STARTED)]
  await enter(first)
  await sleep(PAUSE)
  expect(await findsKernelStarted(first)).toBe(true)
  expect(await findsKernelStarted(second)).toBe(false)
})

test("opening a note starts no kernel, and a spare is not given to another user's note", async () => {
  const server = await start()
  const ada = await server.addUser('ada')
  const [own, hers] = [await server.admin.createNote(STARTED), await ada.createNote(STARTED)]
  await appear(own, {})
  await enter(hers)
  await sleep(PAUSE)
  expect(await findsKernelStarted(own)).toBe(false)
  expect(await findsKernelStarted(hers)).toBe(true)
})
