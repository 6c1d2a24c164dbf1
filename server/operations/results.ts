import { isDeepStrictEqual } from 'node:util'
import { tableNumber } from '../../notebook/note'
import type { Output } from '../../notebook/output'
import type { TableOutput, TablePage, TableView } from '../../notebook/table'
import { profileRows, viewRows } from '../../notebook/table-rows'
import type { LiveNote } from '../notes/live-note'
import { Refusal } from '../refusal'
import { withPasswordsHidden } from '../run/hide-passwords'
import { staleResult } from '../run/note-kernel'
import { chartOfTable } from '../run/paragraph-run'
import type { Family } from './operation'

interface Place {
  paragraphId: string
  output: number
}

export function tableAt(live: LiveNote, { paragraphId, output }: Place): TableOutput {
  const found: Output | undefined = live.paragraph(paragraphId).outputs[output]
  if (found?.kind !== 'table') throw new Refusal('not-found', `Output ${output} of the paragraph is not a table.`)
  return found
}

export function handleOf(output: Output | undefined): string {
  if (output && 'handle' in output && output.handle !== undefined) return output.handle
  throw staleResult()
}

/** A table that is saved whole needs no kernel. */
async function pageOf(
  live: LiveNote,
  table: TableOutput,
  view: TableView,
  offset: number,
  limit: number,
): Promise<TablePage> {
  checkView(table, view)
  if (table.truncated) return live.queue.kernel.request({ kind: 'page', handle: handleOf(table), view, offset, limit })
  const rows = viewRows(table, view)
  return { rows: rows.slice(offset, offset + limit), total: rows.length }
}

export function checkView(table: TableOutput, { sort = [], filters = [] }: TableView): void {
  for (const { column } of [...sort, ...filters]) checkColumn(table, column)
}

function checkColumn({ columns }: TableOutput, column: number): void {
  if (column >= columns.length) throw new Refusal('invalid', `The table has no column ${column}.`)
}

export const resultOperations: Family<'table' | 'dataframe' | 'kernel'> = {
  'kernel:restart': { needs: 'runner', run: ({ live }) => live.queue.stop('was restarted') },

  'kernel:inventory': {
    // Variables can hold what no output shows, so they are for those who could print them.
    needs: 'writer',
    run: ({ live: { queue } }) =>
      queue.kernel.status === 'none'
        ? { variables: [], tables: [], cached: [] }
        : queue.kernel.request({ kind: 'inventory' }),
  },

  'kernel:complete': {
    // Completion may evaluate a property, which is running code.
    needs: 'writer',
    run: async ({ launcher, user, live: { queue } }, { code }) => {
      if (!launcher.mayRunCode(user) || queue.busy || queue.kernel.status !== 'idle') return null
      return (await queue.kernel.request({ kind: 'complete', code })) ?? null
    },
  },

  'table:page': {
    needs: 'reader',
    run: ({ live }, request) => pageOf(live, tableAt(live, request), request.view, request.offset, request.limit),
  },

  'table:profile': {
    needs: 'reader',
    run: ({ live }, { column, ...place }) => {
      const table = tableAt(live, place)
      checkColumn(table, column)
      if (!table.truncated) return profileRows(table, column)
      return live.queue.kernel.request({ kind: 'profile', handle: handleOf(table), column })
    },
  },

  'table:chart': {
    needs: 'writer',
    run: async ({ live }, { settings: asked, paragraphId, output }) => {
      const table = tableAt(live, { paragraphId, output })
      const { imported, ...settings } = asked
      const { config, outputs } = live.paragraph(paragraphId)
      const number = tableNumber(outputs, output)
      live.applyTo(paragraphId, {
        type: 'edited',
        patch: { config: { charts: { ...config.charts, [number]: settings } } },
      })
      // Data that is saved for these settings may cover more rows than a kernel that is gone could give again.
      if (settings.kind === 'table' || (!table.handle && isDeepStrictEqual(table.chart?.settings, settings))) return

      const chart = await chartOfTable(table, settings, (handle) =>
        live.queue.kernel.request({ kind: 'chart', handle, settings }),
      )
      const now = live.note.paragraphs.find(({ id }) => id === paragraphId)
      const shown = now?.outputs[output]
      const current = shown?.kind === 'table' && shown.rows === table.rows && now?.config.charts[number] === settings
      if (current) live.applyTo(paragraphId, { type: 'charted', output, chart })
    },
  },

  'dataframe:preview': {
    needs: 'runner',
    run: ({ live }, { paragraphId, output }) =>
      live.queue.kernel.request({ kind: 'preview', handle: handleOf(live.paragraph(paragraphId).outputs[output]) }),
  },

  'dataframe:plan': {
    needs: 'reader',
    run: async ({ live }, { paragraphId, output }) => {
      const { kernel, forms } = live.queue
      const plan = await kernel.request({ kind: 'plan', handle: handleOf(live.paragraph(paragraphId).outputs[output]) })
      return withPasswordsHidden(plan, forms.usedPasswords)
    },
  },
}
