import type { Note } from '../../notebook/note'
import { reduceNote, type NoteEvent } from '../../notebook/note-state'
import { plainLaunch } from '../kernel/launch'
import type { RunOptions } from '../run/paragraph-run'
import { RunQueue } from '../run/run-queue'
import { adminWarehouse, type Settings } from '../settings'
import { printEvent } from './terminal'

const INTERRUPTED = 130

/** Drives the queue and the kernel that the server uses, with no database, and prints what happens. */
export async function runInTerminal(
  note: Note,
  settings: Settings,
  options: RunOptions = {},
  print = printEvent,
): Promise<{ note: Note; exitCode: number }> {
  const { limits, folder } = settings
  const state = {
    note,
    apply(event: NoteEvent): void {
      state.note = reduceNote(state.note, event, limits)
      print(event)
    },
  }
  const queue = new RunQueue(state, {
    limits,
    launch: () => ({ ...plainLaunch({ folder, warehouse: adminWarehouse(settings) }), cluster: settings.remote }),
  })
  let interrupted = false
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      interrupted = true
      queue.cancelAll()
    })
  }

  await queue.run(undefined, options)
  await queue.drained()
  await queue.kernel.stop('was stopped')
  const failed = state.note.paragraphs.some(({ status }) => status === 'ERROR' || status === 'ABORT')
  return { note: state.note, exitCode: interrupted ? INTERRUPTED : Number(failed) }
}
