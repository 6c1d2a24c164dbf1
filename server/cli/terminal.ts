import type { NoteEvent } from '../../notebook/note-state'
import type { Output } from '../../notebook/output'
import { cutTableNotice, outputText } from '../../notebook/output-text'
import { cellText, familyOf } from '../../notebook/cells'
import type { TableOutput } from '../../notebook/table'

let midLine = false

/** Prints a run as it happens. Errors and warnings go to standard error. */
export function printEvent(noteEvent: NoteEvent): void {
  if (noteEvent.type !== 'paragraph') return
  const { event } = noteEvent
  if (event.type === 'text') {
    if (event.skipped) process.stdout.write(`\n… ${event.skipped} characters are left out …\n`)
    process.stdout.write(event.text)
    midLine = !event.text.endsWith('\n')
  } else if (event.type === 'output') printOutput(event.output)
  else if (event.type === 'progress' && event.text) console.error(event.text)
}

function printOutput(output: Output): void {
  if (output.kind === 'estimate') return
  if (midLine) process.stdout.write('\n')
  midLine = false
  if (output.kind === 'table') {
    // A pipe gets tabs, which other programs can read.
    process.stdout.write(process.stdout.isTTY ? alignedTable(output) : outputText(output))
    if (output.truncated) printOutput({ kind: 'warning', message: cutTableNotice(output) })
    return
  }
  const stream = output.kind === 'error' || output.kind === 'warning' ? process.stderr : process.stdout
  stream.write(outputText(output))
}

function alignedTable({ columns, rows }: TableOutput): string {
  const cells = rows.map((row) => row.map((value) => (cellText(value) ?? 'NULL').replace(/\p{Cc}/gu, ' ')))
  const widths = columns.map(({ name }, at) => cells.reduce((most, row) => Math.max(most, row[at].length), name.length))
  const pad = (text: string, at: number): string =>
    familyOf(columns[at].type) === 'number' ? text.padStart(widths[at]) : text.padEnd(widths[at])
  const lines = [columns.map(({ name }) => name), widths.map((width) => '-'.repeat(width)), ...cells]
  return lines.map((line) => `${line.map(pad).join('  ').trimEnd()}\n`).join('')
}
