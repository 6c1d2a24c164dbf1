import { readFileSync } from 'node:fs'
import { expect, type Locator, type Page } from '@playwright/test'

/** A note's page, as a user works it. Paragraphs count from 1. */
export class NotePage {
  constructor(readonly page: Page) {}

  get id(): string {
    return new URL(this.page.url()).pathname.split('/')[2]
  }

  get paragraphs(): Locator {
    return this.page.getByRole('region', { name: /^Paragraph \d+/ })
  }

  async opened(): Promise<this> {
    await this.page.getByLabel('Name of the note').waitFor()
    return this
  }

  paragraph(number: number): Locator {
    return this.page.getByRole('region', { name: new RegExp(`^Paragraph ${number}(:|$)`) })
  }

  state(number: number): Locator {
    return this.paragraph(number).getByRole('status', { name: 'State' })
  }

  code(number: number): Locator {
    return this.paragraph(number).locator('.view-lines')
  }

  editor(number: number): Locator {
    return this.page.getByRole('textbox', { name: `Code of paragraph ${number}`, exact: true })
  }

  printed(number: number): Locator {
    return this.paragraph(number).getByRole('group', { name: 'Text output' })
  }

  button(name: string, number?: number): Locator {
    return (number ? this.paragraph(number) : this.page).getByRole('button', { name, exact: true })
  }

  /** Puts the cursor at the end of a paragraph's code. */
  async edit(number: number): Promise<void> {
    await this.paragraph(number).scrollIntoViewIfNeeded()
    await this.editor(number).focus()
    await this.page.keyboard.press('ControlOrMeta+End')
  }

  async append(number: number, text: string): Promise<void> {
    await this.edit(number)
    await this.page.keyboard.insertText(text)
  }

  async start(number: number): Promise<void> {
    await this.button('Run', number).click()
  }

  /** For a paragraph that has not been run, or did not end in `state` the last time. */
  async run(number: number, state = 'Finished'): Promise<void> {
    await this.start(number)
    await expect(this.state(number)).toHaveText(state)
  }

  async runAll(): Promise<void> {
    await this.button('Run all').click()
    const states = () => this.page.getByRole('status', { name: 'State' }).allTextContents()
    await expect.poll(async () => [...new Set(await states())], { timeout: 60_000 }).toEqual(['Finished'])
  }

  /** Opens a menu, and chooses each item in turn. */
  async choose(menu: string | Locator, ...items: string[]): Promise<void> {
    await (typeof menu === 'string' ? this.button(menu) : menu).click()
    for (const item of items) await this.page.locator('[role^=menuitem]').getByText(item, { exact: true }).click()
  }

  /** The bytes of the file that choosing from a menu saves. */
  async download(menu: string | Locator, ...items: string[]): Promise<Buffer> {
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.choose(menu, ...items)])
    return readFileSync(await file.path())
  }

  async saved(): Promise<void> {
    await expect(this.page.getByRole('banner').getByText('Saved', { exact: true })).toBeVisible()
  }
}

/** The cells of a table's row, counted from 1. */
export function rowOf(within: Locator | Page, number: number): Locator {
  return within.locator(`[role=row][aria-rowindex="${number + 1}"]`).getByRole('gridcell')
}

export function barsOf(within: Locator | Page): Locator {
  return within.locator('.recharts-bar-rectangle path')
}
