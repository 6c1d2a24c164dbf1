// How much slower a note of 200 paragraphs is to open and to type in than one of 5.
// After `npm run build`: `node --import tsx bench/long-note.js`.
import { chromium } from '@playwright/test'
import { Gondola } from '../e2e/testing/gondola'
import { NotePage } from '../e2e/testing/note-page'
import { browserOptions } from '../scripts/browser.js'

const ROUNDS = 5
const TYPED = '1234567890'.repeat(4)
const ROWS = Array.from({ length: 20 }, (_, row) => `city ${row}\t${row * 7}\n`).join('')

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

async function timed(work) {
  const start = performance.now()
  await work()
  return performance.now() - start
}

function importNote(client, length) {
  const paragraph = {
    text: '%sql\nselect city, sum(amount)\nfrom sales\ngroup by city\nlimit 20',
    results: { code: 'SUCCESS', msg: [{ type: 'TABLE', data: `city\ttotal\n${ROWS}` }] },
  }
  return client.rest('POST', '/import', { name: `${length} paragraphs`, paragraphs: Array(length).fill(paragraph) })
}

/** Milliseconds from asking for the page to its first editor, and from a key to the frame that shows it. */
async function measure(page, address) {
  const open = await timed(async () => {
    await page.goto(address)
    await page.locator('.monaco-editor').first().waitFor()
  })
  await new NotePage(page).edit(1)
  const keys = []
  for (const key of TYPED) {
    const painted = () => page.evaluate(() => new Promise((resolve) => globalThis.requestAnimationFrame(resolve)))
    keys.push(await timed(() => page.keyboard.press(key).then(painted)))
  }
  return { open, key: median(keys) }
}

const gondola = await new Gondola().start()
const browser = await chromium.launch(await browserOptions())
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } })
  const [short, long] = await Promise.all(
    [5, 200].map(async (length) => ({ id: await importNote(gondola.client, length), rounds: [] })),
  )
  for (let round = 0; round < ROUNDS; round++) {
    for (const note of [short, long]) note.rounds.push(await measure(page, gondola.address(`/notes/${note.id}`)))
  }
  for (const step of ['open', 'key']) {
    const [few, many] = [short, long].map(({ rounds }) => median(rounds.map((times) => times[step])))
    console.log(
      `${step}: ${few.toFixed(0)} ms with 5 paragraphs, ${many.toFixed(0)} ms with 200, ratio ${(many / few).toFixed(2)}`,
    )
  }
} finally {
  await browser.close()
  await gondola.remove()
}
