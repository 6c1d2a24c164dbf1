import type { FormValues } from '../../notebook/form'
import { clusterOf, type Note } from '../../notebook/note'
import { reduceParagraph } from '../../notebook/paragraph-state'
import { Refusal } from '../refusal'
import { readSettings } from '../settings'
import { formatToWrite, readNoteFile, writeNoteFile } from './note-file'
import { readRemote } from './remote'
import { runInTerminal } from './terminal-run'

interface Options {
  output?: string
  'keep-going'?: boolean
  param?: string[]
  remote?: string
  local?: boolean
}

export async function runNote(file: string, options: Options): Promise<number> {
  const settings = { ...readSettings(), remote: readRemote(options.remote) }
  const params = readParams(options.param ?? [])
  if (options.output) formatToWrite(options.output)
  const source = withoutResults(readNoteFile(file, settings.limits))
  checkEngine(source, options)

  const { note, exitCode } = await runInTerminal(source, settings, { params, keepGoing: options['keep-going'] })
  const failed = note.paragraphs.flatMap(({ status, title }, index) =>
    status === 'ERROR' || status === 'ABORT' ? [title ? `${index + 1} (${title})` : index + 1] : [],
  )
  if (failed.length > 0) console.error(`Did not finish: paragraph ${failed.join(', ')}.`)
  if (options.output) await writeNoteFile(note, options.output)
  return exitCode
}

/** A file has only its cluster's name, and the note must not run anywhere else unasked. */
function checkEngine(note: Note, { remote, local }: Options): void {
  if (remote !== undefined && local) throw new Refusal('invalid', 'Give either --remote or --local.')
  const cluster = clusterOf(note)
  if (cluster === undefined || remote !== undefined || local) return
  const advice = 'Give its URL with --remote sc://HOST, or run the note on this machine with --local.'
  throw new Refusal('invalid', `The note runs on the cluster "${cluster}". ${advice}`)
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
