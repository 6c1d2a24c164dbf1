import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { FormatError } from '../../notebook/formats/fields'
import { formatOfFile, type NoteFormat } from '../../notebook/formats/format'
import { readNote } from '../../notebook/formats/read-note'
import type { Limits } from '../../notebook/limits'
import type { Note } from '../../notebook/note'
import { messageOf, Refusal } from '../refusal'
import { readSettings } from '../settings'

export function readNoteFile(file: string, limits: Limits): Note {
  const stats = statSync(file, { throwIfNoEntry: false })
  if (!stats) throw new Refusal('invalid', `There is no file ${file}.`)
  if (stats.isDirectory()) throw new Refusal('invalid', `${file} is a folder, not a note.`)
  try {
    return readNote(readFileSync(file), file, limits)
  } catch (error) {
    if (error instanceof FormatError || (error as NodeJS.ErrnoException).code) {
      throw new Refusal('invalid', `${file}: ${messageOf(error)}`)
    }
    throw error
  }
}

/** Checks before any work is done that a note can be written there. */
export function formatToWrite(file: string): NoteFormat {
  const format = formatOfFile(file)
  if (!format) throw new Refusal('invalid', `${file} must end in .zpln, .json, .ipynb, .md or .html.`)
  try {
    accessSync(path.dirname(file), constants.W_OK)
  } catch {
    throw new Refusal('invalid', `Cannot write ${file}: its folder is missing or is not writable.`)
  }
  return format
}

/** The file may be the one that was read, so it is replaced only once the new one is whole. */
export async function writeNoteFile(note: Note, file: string, code = true): Promise<void> {
  const { writeNote } = await import('../../notebook/formats/write-note')
  const text = writeNote(note, formatToWrite(file), { code })
  const draft = `${file}.${process.pid}.tmp`
  try {
    writeFileSync(draft, text)
    renameSync(draft, file)
  } catch (error) {
    rmSync(draft, { force: true })
    throw new Refusal('failed', `Cannot write ${file}: ${messageOf(error)}`)
  }
}

export async function convert(from: string, to: string, code: boolean): Promise<number> {
  if (formatToWrite(to) !== 'html' && !code) throw new Refusal('invalid', '--no-code is only for an .html report.')
  await writeNoteFile(readNoteFile(from, readSettings().limits), to, code)
  return 0
}
