// How long an edit takes to reach everyone who has the note open.
import { setTimeout as sleep } from 'node:timers/promises'
import { TestClient, type TestNote } from '../../server/testing/test-client'
import type { Benchmark } from '../benchmark'
import { ratio } from '../goals'
import { withServer } from '../peers/gondola-server'

const [TYPISTS, PAUSE] = [5, 100]

/** Milliseconds from each keystroke until the last of the clients has applied it. */
async function delays(admin: TestClient, clientCount: number, edits: number): Promise<number[]> {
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
    for (let edit = 0; edit < edits; edit++) {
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

export const coEditing: Benchmark = ({ folder, report, tiny }) =>
  withServer(folder, async (admin) => {
    const slowWith = async (clients: number): Promise<number> =>
      percentile(await delays(admin, clients, tiny ? 2 : 100), 0.95)
    const [few, many] = [await slowWith(TYPISTS), await slowWith(50)]
    const reached = `${many.toFixed(0)} ms at the 95th percentile, ${ratio(many, few)} that of 5 clients`
    report.figure({ work: 'An edit reaches the last of 50 clients, while five of them type', reached })
  })
