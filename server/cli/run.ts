import type { FormValues } from '../../notebook/form'
import type { Note } from '../../notebook/note'
import { reduceNote, type NoteEvent } from '../../notebook/note-state'
import { reduceParagraph } from '../../notebook/paragraph-state'
import { plainLaunch } from '../kernel/launch'
import { Refusal } from '../refusal'
import { RunQueue } from '../run/run-queue'
import { adminWarehouse, readSettings } from '../settings'
import { formatToWrite, readNoteFile, writeNoteFile } from './note-file'
import { printEvent } from './terminal'

interface Options {
  output?: string
  'keep-going'?: boolean
  param?: string[]
}

const INTERRUPTED = 130

/** Drives the queue and the kernel that the server uses, with no database. */
export async function runNote(file: string, options: Options): Promise<number> {
  const settings = readSettings()
  const { limits, folder } = settings
  const params = readParams(options.param ?? [])
  if (options.output) formatToWrite(options.output)

  const state = {
    note: withoutResults(readNoteFile(file, limits)),
    apply(event: NoteEvent): void {
      state.note = reduceNote(state.note, event, limits)
      printEvent(event)
    },
  }
  const queue = new RunQueue(state, {
    limits,
    launch: () => plainLaunch({ folder, warehouse: adminWarehouse(settings) }),
  })
  let interrupted = false
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      interrupted = true
      queue.cancelAll()
    })
  }

  await queue.run(undefined, { params, keepGoing: options['keep-going'] })
  await queue.drained()
  const stopped = queue.kernel.stop('was stopped')
  const failed = state.note.paragraphs.flatMap(({ status, title }, index) =>
    status === 'ERROR' || status === 'ABORT' ? [title ? `${index + 1} (${title})` : index + 1] : [],
  )
  if (failed.length > 0) console.error(`Did not finish: paragraph ${failed.join(', ')}.`)
  if (options.output) await writeNoteFile(state.note, options.output)
  await stopped
  return interrupted ? INTERRUPTED : Number(failed.length > 0)
}

/** An old result must not pass for a new one when the run stops early. */
function withoutResults(note: Note): Note {
  return { ...note, paragraphs: note.paragraphs.map((paragraph) => reduceParagraph(paragraph, { type: 'cleared' })) }
}

function readParams(pairs: string[]): FormValues {
  const entries = pairs.map((pair) => {
    const at = pair.indexOf('=')
    if (at < 1) throw new Refusal('invalid', `--param takes NAME=VALUE, not "${pair}".`)
    return [pair.slice(0, at), pair.slice(at + 1)]
  })
  return Object.fromEntries(entries)
}
