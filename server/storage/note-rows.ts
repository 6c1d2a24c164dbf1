// How a note maps to the rows of the database.
import { createParagraph, isBusy, type Note, type Paragraph } from '../../notebook/note'
import { reduceParagraph } from '../../notebook/paragraph-state'
import type { Role } from '../../notebook/sharing'
import type { Prisma } from '../../prisma/generated/client'
import type { NoteAccess } from '../access/rights'
import type { Database } from './database'

export type Write = Prisma.PrismaPromise<unknown>

export interface StoredNote {
  note: Note
  access: NoteAccess
  textUpdates: Uint8Array[]
}

export const ACCESS_FIELDS = { ownerId: true, trashed: true, members: true } as const

export function accessOf(row: Prisma.NoteGetPayload<{ select: typeof ACCESS_FIELDS }>): NoteAccess {
  const members = new Map(row.members.map(({ userId, role }) => [userId, role as Role]))
  return { ownerId: row.ownerId, trashed: row.trashed, members }
}

export async function loadNote(db: Database, id: string): Promise<StoredNote | undefined> {
  const row = await db.note.findUnique({
    where: { id },
    include: { members: true, paragraphs: true, textUpdates: true },
  })
  if (!row) return undefined
  const results = await db.result.findMany({ where: { noteId: id } })
  const contents = new Map(results.map(({ paragraphId, content }) => [paragraphId, content]))
  const paragraphs = new Map(
    row.paragraphs.map(({ id, title, text, settings }) => {
      const stored = { id, title, text, ...JSON.parse(settings), ...JSON.parse(contents.get(id) ?? '{}') }
      return [id, atRest(createParagraph(stored))]
    }),
  )
  const outline: string[] = JSON.parse(row.outline)
  const note: Note = {
    id,
    path: row.path,
    ...JSON.parse(row.settings),
    schedule: row.schedule === null ? undefined : JSON.parse(row.schedule),
    engine: row.engine ?? undefined,
    paragraphs: outline.flatMap((paragraphId) => paragraphs.get(paragraphId) ?? []),
  }
  return { note, access: accessOf(row), textUpdates: row.textUpdates.map(({ data }) => data) }
}

/** The paragraph with no kernel behind it: a run that was under way counts as aborted. */
export function atRest(paragraph: Paragraph): Paragraph {
  const detached = reduceParagraph({ ...paragraph, runId: undefined }, { type: 'detached' })
  return isBusy(paragraph) ? { ...detached, status: 'ABORT' } : detached
}

export function creationWrites(db: Database, note: Note, ownerId: string, text: Uint8Array): Write[] {
  const noteId = note.id
  return [
    db.note.create({ data: { id: noteId, ownerId, ...noteFields(note) } }),
    db.paragraph.createMany({ data: note.paragraphs.map((one) => ({ noteId, id: one.id, ...paragraphFields(one) })) }),
    db.result.createMany({
      data: note.paragraphs.map((one) => ({ noteId, paragraphId: one.id, ...resultFields(one) })),
    }),
    textWrite(db, noteId, text),
  ]
}

export function textWrite(db: Database, noteId: string, update: Uint8Array): Write {
  return db.textUpdate.create({ data: { noteId, data: new Uint8Array(update) }, select: { id: true } })
}

/** What turns the rows of `saved` into those of `note`. The reducers keep the identity of what they do not change. */
export function changeWrites(db: Database, saved: Note, note: Note): Write[] {
  const noteId = note.id
  const writes: Write[] = [db.note.updateMany({ where: { id: noteId }, data: noteFields(note) })]
  const before = new Map(saved.paragraphs.map((paragraph) => [paragraph.id, paragraph]))
  for (const paragraph of note.paragraphs) {
    const { id } = paragraph
    const old = before.get(id)
    before.delete(id)
    const differs = (...keys: (keyof Paragraph)[]): boolean => keys.some((key) => old?.[key] !== paragraph[key])
    if (!old) {
      writes.push(db.paragraph.createMany({ data: { noteId, id, ...paragraphFields(paragraph) } }))
      writes.push(db.result.createMany({ data: { noteId, paragraphId: id, ...resultFields(paragraph) } }))
      continue
    }
    if (differs('title', 'text', 'config', 'forms', 'params')) {
      writes.push(db.paragraph.updateMany({ where: { noteId, id }, data: paragraphFields(paragraph) }))
    }
    if (differs('status', 'outputs', 'jobs')) {
      writes.push(db.result.updateMany({ where: { noteId, paragraphId: id }, data: resultFields(paragraph) }))
    }
  }
  for (const id of before.keys()) writes.push(db.paragraph.deleteMany({ where: { noteId, id } }))
  return writes
}

function noteFields({ path, forms, params, schedule, engine, paragraphs }: Note) {
  return {
    path,
    settings: JSON.stringify({ forms, params }),
    schedule: schedule ? JSON.stringify(schedule) : null,
    engine: engine ?? null,
    outline: JSON.stringify(paragraphs.map(({ id }) => id)),
    updatedAt: new Date(),
  }
}

function paragraphFields({ title, text, config, forms, params }: Paragraph) {
  return { title: storable(title), text: storable(text), settings: JSON.stringify({ config, forms, params }) }
}

function resultFields({ status, ranBy, startedAt, finishedAt, outputs, jobs }: Paragraph) {
  return { content: JSON.stringify({ status, ranBy, startedAt, finishedAt, outputs, jobs }) }
}

/** SQLite's text ends at a NUL and cannot hold half of a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\ufffd')
}
