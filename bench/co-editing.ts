// How long an edit takes to reach everyone who has the note open. Run `npm run build`, then `npx tsx bench/co-editing.ts`.
import { rmSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { serverProcess } from '../server/testing/command-line'
import { TestClient, type TestNote } from '../server/testing/test-client'
import { scratchFolder } from '../server/testing/test-server'

const [TYPISTS, EDITS_EACH, PAUSE] = [5, 100, 100]
const TARGET = 100

/** Milliseconds from each keystroke until the last of the clients has applied it. */
async function delays(admin: TestClient, clientCount: number): Promise<number[]> {
  const { note } = await admin.createNote(...Array<string>(TYPISTS).fill(''))
  const clients = Array.from({ length: clientCount }, () => new TestClient(admin.origin, admin.headers))
  const views = await Promise.all(clients.map((client) => client.open(note.id)))

  const grown = (view: TestNote, paragraph: number): Promise<void> =>
    new Promise((resolve) => {
      const seen = (): void => resolve(view.text(paragraph).unobserve(seen))
      view.text(paragraph).observe(seen)
    })

  const measured: number[] = []
  const typists = views.slice(0, TYPISTS).map(async (typist, paragraph) => {
    for (let edit = 0; edit < EDITS_EACH; edit++) {
      await sleep(Math.random() * 2 * PAUSE)
      const start = performance.now()
      const everywhere = Promise.all(views.map((view) => grown(view, paragraph)))
      await Promise.all([typist.type(paragraph, 'x'), everywhere.then(() => measured.push(performance.now() - start))])
    }
  })
  await Promise.all(typists)
  for (const client of clients) client.close()
  return measured.sort((a, b) => a - b)
}

const percentile = (sorted: number[], share: number): number => sorted[Math.ceil(sorted.length * share) - 1]

const folder = scratchFolder()
const server = await serverProcess(folder)
try {
  // The pages load in the background after the start, which is not what is being measured.
  await server.admin.fetch('GET', '/sign-in')
  const [few, many] = [await delays(server.admin, TYPISTS), await delays(server.admin, 50)]
  const row = (sorted: number[]): object => ({
    'median, ms': Number(percentile(sorted, 0.5).toFixed(1)),
    '95th percentile, ms': Number(percentile(sorted, 0.95).toFixed(1)),
    'times that of 5 clients': Number((percentile(sorted, 0.95) / percentile(few, 0.95)).toFixed(1)),
  })
  console.table({ '5 clients': row(few), '50 clients': row(many) })
  console.log(
    `The target of ${TARGET} ms at the 95th percentile is ${percentile(many, 0.95) < TARGET ? 'met' : 'missed'}.`,
  )
} finally {
  await server.stop('SIGTERM')
  rmSync(folder, { recursive: true, force: true })
}
