import type { TestClient } from '../../server/testing/test-client'
import { type Cell, type Notebook, ROWS } from './notebooks'

const TABLE = { type: 'TABLE', data: `city\ttotal\n${ROWS.map((row) => `${row.join('\t')}\n`).join('')}` }
const BARS = { mode: 'multiBarChart', keys: [{ name: 'city' }], values: [{ name: 'total', aggr: 'sum' }] }

export function importNote(admin: TestClient, cells: readonly Cell[]): Promise<string> {
  const paragraphs = cells.map(({ typescript, shows }) => ({
    text: typescript,
    results: shows && { code: 'SUCCESS', msg: [TABLE] },
    config: shows === 'chart' ? { results: { 0: { graph: BARS } } } : {},
  }))
  return admin.rest<string>('POST', '/import', { name: `Note ${crypto.randomUUID()}`, paragraphs })
}

export function gondolaNotebook(admin: TestClient): Notebook {
  const token = admin.headers.authorization.replace('Bearer ', '')
  return {
    add: async (cells) => `${admin.origin}/notes/${await importNote(admin, cells)}?token=${token}`,
    cell: (index) => `section[aria-label="Paragraph ${index + 1}"]`,
    editor: '.monaco-editor .view-line',
    text: '[aria-label="Text output"]',
    table: '[role=gridcell]',
    chart: '.recharts-bar-rectangle path',
    ready: '.monaco-editor',
  }
}
