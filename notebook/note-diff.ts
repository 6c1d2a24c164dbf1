import { diffLines } from 'diff'
import type { Note, Paragraph } from './note'

/** One row of a side-by-side view. A side is missing where the other has a line of its own. */
export interface DiffLine {
  before?: string
  after?: string
  changed: boolean
}

export interface ParagraphDiff {
  id: string
  change: 'added' | 'removed' | 'changed' | 'same'
  before?: Paragraph
  after?: Paragraph
  lines: DiffLine[]
}

/** Compares titles and code, in the newer note's order. A removed paragraph stands after the one that it followed. */
export function diffNotes(older: Pick<Note, 'paragraphs'>, newer: Pick<Note, 'paragraphs'>): ParagraphDiff[] {
  const before = new Map(older.paragraphs.map((paragraph) => [paragraph.id, paragraph]))
  const diffs = newer.paragraphs.map((after) => compare(after.id, before.get(after.id), after))
  let place = 0
  for (const paragraph of older.paragraphs) {
    const kept = diffs.findIndex(({ id }) => id === paragraph.id)
    if (kept >= 0) place = kept + 1
    else diffs.splice(place++, 0, compare(paragraph.id, paragraph, undefined))
  }
  return diffs
}

function compare(id: string, before: Paragraph | undefined, after: Paragraph | undefined): ParagraphDiff {
  const same = before?.text === after?.text && before?.title === after?.title
  const change = !before ? 'added' : !after ? 'removed' : same ? 'same' : 'changed'
  return { id, change, before, after, lines: sideBySide(before?.text ?? '', after?.text ?? '') }
}

function sideBySide(before: string, after: string): DiffLine[] {
  const rows: DiffLine[] = []
  let unpaired = 0
  for (const { value, added, removed } of diffLines(before && `${before}\n`, after && `${after}\n`)) {
    const lines = value.slice(0, -1).split('\n')
    for (const line of lines) {
      if (removed) rows.push({ before: line, changed: true })
      else if (!added) rows.push({ before: line, after: line, changed: false })
      else if (unpaired > 0) rows[rows.length - unpaired--].after = line
      else rows.push({ after: line, changed: true })
    }
    unpaired = removed ? lines.length : 0
  }
  return rows
}
