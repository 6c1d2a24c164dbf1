import { test as base, expect, type Page } from '@playwright/test'
import type { TestClient } from '../../server/testing/test-client'
import { Gondola } from './gondola'
import { NotePage } from './note-page'

export { expect }

interface Fixtures {
  /** Makes a note of these paragraphs on the shared server, and opens it. */
  openNote: (...texts: string[]) => Promise<NotePage>
  /** A server for this test alone, which it may stop or give accounts. */
  ownGondola: Gondola
  /** A page in a new browser profile, with the session of `client` if there is one. */
  visit: (address: string, client?: TestClient) => Promise<Page>
}

export const test = base.extend<Fixtures, { gondola: Gondola }>({
  gondola: [
    async ({ playwright: _ }, use) => {
      const gondola = await new Gondola().start()
      await use(gondola)
      await gondola.remove()
    },
    { scope: 'worker' },
  ],

  async ownGondola({ playwright: _ }, use) {
    // So that accounts can run code where bubblewrap is missing too.
    const gondola = await new Gondola({ GONDOLA_TRUST_ALL: '1' }).start()
    await use(gondola)
    await gondola.remove()
  },

  /** A test fails if its pages throw, or ask any other server for anything. */
  async context({ context }, use) {
    const faults: string[] = []
    context.on('weberror', (failure) => faults.push(failure.error().stack || failure.error().message))
    // React catches an error in a component, and only logs it.
    context.on('console', (line) => /^\w*Error\b/.test(line.text()) && faults.push(line.text()))
    context.on(
      'request',
      (request) => /^https?:\/\/(?!127\.0\.0\.1:|localhost:)/.test(request.url()) && faults.push(request.url()),
    )
    await use(context)
    expect(faults).toEqual([])
  },

  async openNote({ gondola, page }, use) {
    const made: string[] = []
    await use(async (...texts) => {
      const id = await gondola.client.rest<string>('POST', '', { paragraphs: texts.map((text) => ({ text })) })
      made.push(id)
      await page.goto(gondola.address(`/notes/${id}`))
      return new NotePage(page).opened()
    })
    // Deleting a note ends its kernel.
    for (const noteId of made) await gondola.client.attempt('note:delete', { noteId })
  },

  async visit({ browser }, use) {
    const pages: Page[] = []
    await use(async (address, client) => {
      const page = await browser.newPage()
      pages.push(page)
      const [name, value] = client?.headers.cookie.split(/=(.*)/) ?? []
      if (name) await page.context().addCookies([{ name, value, url: client!.origin }])
      await page.goto(address)
      return page
    })
    for (const page of pages) await page.close()
  },
})
