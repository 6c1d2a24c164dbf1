import { existsSync } from 'node:fs'
import { createParagraph } from '../../notebook/note'
import type { NoteEvent } from '../../notebook/note-state'
import { Refusal } from '../refusal'
import { readSettings } from '../settings'
import { printEvent } from './terminal'
import { runInTerminal } from './terminal-run'

const ROWS = 20

export async function preview(file: string): Promise<number> {
  if (!existsSync(file)) throw new Refusal('invalid', `There is no file ${file}.`)
  const text = `const found = spark.read.auto(${JSON.stringify(file)}); found.printSchema(); found.show(${ROWS}, false)`
  const note = { id: '', path: file, paragraphs: [createParagraph({ text })], forms: [], params: {} }
  return (await runInTerminal(note, readSettings(), {}, printWithNoLine)).exitCode
}

/** The user wrote no code, so an error's line would mean nothing. */
function printWithNoLine(event: NoteEvent): void {
  const output = event.type === 'paragraph' && event.event.type === 'output' ? event.event.output : undefined
  if (output?.kind === 'error') console.error(output.message)
  else printEvent(event)
}
