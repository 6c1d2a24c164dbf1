// The page in Chromium, beside JupyterLab's.
import { setTimeout as sleep } from 'node:timers/promises'
import { type Browser, chromium, type Page } from '@playwright/test'
import { browserOptions } from '../../scripts/browser.js'
import type { TestClient } from '../../server/testing/test-client'
import type { Bench, Benchmark } from '../benchmark'
import { fasterThan, median, under } from '../goals'
import { withServer } from '../peers/gondola-server'
import { type Contender, type Lap, race } from '../race'
import { gondolaNotebook, importNote } from './gondola-notebook'
import { fromEnterTo, PAINTED, WATCH_TYPING } from './in-page'
import { startJupyter } from './jupyter-notebook'
import { type Cell, CHART_SVG, longNote, type Notebook, ROWS, sums } from './notebooks'

const PATIENCE = 60_000
/** The milliseconds between a quick typist's keys. */
const KEY_PAUSE = 80
const TYPED = "spark.range(100).where('id > 5').groupBy('id').count()"

/** Gets a page ready, and gives what it does in each lap. */
type Play = (page: Page, notebook: Notebook, address: string, name: string) => Promise<() => Promise<Lap>>

async function newPage(browser: Browser): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } })
  page.setDefaultTimeout(PATIENCE)
  // JupyterLab asks before it leaves a note with changes.
  page.on('dialog', (dialog) => void dialog.accept())
  await page.addInitScript(PAINTED)
  return page
}

function withBrowser(bench: Bench, work: (browser: Browser, admin: TestClient) => Promise<void>): Promise<void> {
  return withServer(bench.folder, async (admin) => {
    const browser = await chromium.launch(await browserOptions())
    await work(browser, admin).finally(() => browser.close())
  })
}

function bothNotebooks(bench: Bench, browser: Browser, admin: TestClient, cells: Cell[], play: Play): Contender[] {
  const contender = (name: string, start: () => Promise<Notebook & { stop?(): Promise<unknown> }>): Contender => ({
    name,
    async open() {
      const [notebook, page] = [await start(), await newPage(browser)]
      const close = async (): Promise<void> => void (await page.close(), await notebook.stop?.())
      try {
        await page.setContent(CHART_SVG)
        const address = await notebook.add(cells, await page.locator('svg').screenshot())
        return { lap: await play(page, notebook, address, name), close }
      } catch (error) {
        await close()
        throw error
      }
    },
  })
  return [
    contender('Gondola', async () => gondolaNotebook(admin)),
    contender('JupyterLab', () => startJupyter(bench.folder)),
  ]
}

async function enterFirstCell(page: Page, { cell, editor, ready }: Notebook, address: string): Promise<void> {
  await page.goto(address)
  await page.locator(ready).first().waitFor({ state: 'attached' })
  await page
    .locator(`${cell(0)} ${editor}`)
    .last()
    .click()
  await page.keyboard.press('ControlOrMeta+End')
}

const textOf = async (page: Page, selector: string): Promise<string> =>
  (await page.locator(selector).first().innerText()).trim()

export const shiftEnter: Benchmark = (bench) =>
  withBrowser(bench, async (browser, admin) => {
    const [rounds, warmUps] = [30, 5]
    const play: Play = async (page, notebook, address) => {
      await enterFirstCell(page, notebook, address)
      let index = 0
      return async () => {
        const result = `${notebook.cell(index++)} ${notebook.text}`
        await sleep(250)
        await page.evaluate(fromEnterTo(result))
        await page.keyboard.press('Shift+Enter')
        const millis = await Promise.race([page.evaluate<number>('clock'), sleep(PATIENCE, NaN, { ref: false })])
        return { millis: [millis], answers: [[[await textOf(page, result)]]] }
      }
    }
    const work = 'Shift+Enter to the painted result of `1 + 1`'
    const contenders = bothNotebooks(bench, browser, admin, sums((bench.rounds ?? rounds) + warmUps + 1), play)
    const [ours, jupyter] = await race(bench, { work, rounds, warmUps, contenders, judge: [[['2']]] })
    bench.report.figure(fasterThan(work, ours, jupyter, 1))
    bench.report.figure(under(work, ours, 30))
  })

/** Until the first editor, table and chart are drawn. The browser has the scripts in its cache, as on any day but the first. */
export const openNote: Benchmark = (bench) =>
  withBrowser(bench, async (browser, admin) => {
    const play: Play = async (page, { cell, editor, table, chart }, address) => {
      const parts = [`${cell(0)} ${editor}`, `${cell(0)} ${table}`, `${cell(1)} ${chart}`]
      await page.addInitScript(`${PAINTED}; globalThis.clock = painted(${JSON.stringify(parts)})`)
      return async () => {
        await page.goto(address, { waitUntil: 'commit' })
        await sleep(bench.tiny ? 0 : 3000)
        for (const part of parts) await page.locator(part).first().waitFor({ state: 'attached' })
        const lap = { millis: [await page.evaluate<number>('clock')], answers: [[[await textOf(page, parts[1])]]] }
        await page.goto('about:blank')
        return lap
      }
    }
    const work = 'Opening a note of 200 paragraphs with tables and charts'
    const contenders = bothNotebooks(bench, browser, admin, longNote(bench.tiny ? 4 : 200), play)
    const [ours, jupyter] = await race(bench, { work, rounds: 7, warmUps: 2, contenders, judge: [[[ROWS[0][0]]]] })
    bench.report.figure(fasterThan(work, ours, jupyter, 2))
  })

/** Each lap loads the note anew and types a line of code, with completion on. Its time is from a key to its frame. */
export const typing: Benchmark = (bench) =>
  withBrowser(bench, async (browser, admin) => {
    const longTasks: Record<string, number[]> = {}
    const play: Play = async (page, notebook, address, name) => async () => {
      await enterFirstCell(page, notebook, address)
      await sleep(bench.tiny ? 0 : 3000)
      await page.evaluate(WATCH_TYPING)
      await page.keyboard.press('Enter')
      await page.keyboard.type(TYPED, { delay: bench.tiny ? 0 : KEY_PAUSE })
      const seen = await page.evaluate<Record<string, number[]>>('painted([]).then(() => ({ longTasks, keys }))')
      ;(longTasks[name] ??= []).push(...seen.longTasks)
      const line = await page
        .locator(`${notebook.cell(0)} ${notebook.editor}`, { hasText: 'spark.range' })
        .last()
        .innerText()
      await page.goto('about:blank')
      return { millis: [median(seen.keys)], answers: [[[line.replace(/\s/g, ' ').trim()]]] }
    }
    const work = 'Typing in that note'
    const contenders = bothNotebooks(bench, browser, admin, longNote(bench.tiny ? 4 : 200), play)
    await race(bench, { work, rounds: 3, warmUps: 0, contenders, judge: [[[TYPED]]] })
    const spelled = (tasks?: number[]): string =>
      !tasks ? 'not run' : tasks.length === 0 ? 'none' : `${tasks.length}, of up to ${Math.max(...tasks)} ms`
    const reached = `Gondola ${spelled(longTasks.Gondola)}; JupyterLab ${spelled(longTasks.JupyterLab)}`
    bench.report.figure({ work, goal: 'No task over 50 ms', reached, met: longTasks.Gondola?.length === 0 })
  })

/** A class name that Monaco's scripts cannot do without. */
const EDITOR_CODE = 'monaco-scrollable-element'

export const sharedReport: Benchmark = (bench) =>
  withBrowser(bench, async (browser, admin) => {
    const noteId = await importNote(admin, longNote(20))
    const { url } = await admin.ask('link:create', { noteId, hideCode: false })
    const page = await newPage(browser)
    const scripts: Promise<string>[] = []
    page.on('response', (response) => {
      if (response.request().resourceType() === 'script') scripts.push(response.text())
    })
    await page.goto(new URL(url, admin.origin).href)
    await page.locator(gondolaNotebook(admin).chart).first().waitFor()
    await page.waitForLoadState('networkidle')
    const texts = await Promise.all(scripts)
    const size = (some: string[]): string => `${Math.round(some.join('').length / 1000).toLocaleString('en')} kB`
    const editor = texts.filter((text) => text.includes(EDITOR_CODE))
    const [work, reached] = ["A shared report's first load", `${size(editor)} of ${size(texts)} of scripts`]
    bench.report.figure({ work, goal: 'Loads no editor code', reached, met: editor.length === 0 })
    if (editor.length > 0) bench.report.fault(`${work} has the editor's code.`)
  })
