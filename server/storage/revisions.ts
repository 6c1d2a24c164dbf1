import { randomUUID } from 'node:crypto'
import type { Note } from '../../notebook/note'
import type { Revision } from '../../notebook/socket-messages'
import { Refusal } from '../refusal'
import type { Database } from './database'
import { atRest, storable } from './note-rows'

const KEPT_AUTOMATIC = 100

export async function addRevision(
  db: Database,
  note: Note,
  about: Omit<Revision, 'id' | 'createdAt'>,
): Promise<string> {
  const id = randomUUID().replaceAll('-', '')
  const content = JSON.stringify({
    ...note,
    schedule: undefined,
    engine: undefined,
    paragraphs: note.paragraphs.map(atRest),
  })
  await db.revision.createMany({ data: { id, noteId: note.id, ...about, message: storable(about.message), content } })
  const old = await db.revision.findMany({
    where: { noteId: note.id, automatic: true, links: { none: {} } },
    orderBy: { createdAt: 'desc' },
    skip: KEPT_AUTOMATIC,
    select: { id: true },
  })
  if (old.length > 0) await db.revision.deleteMany({ where: { id: { in: old.map((revision) => revision.id) } } })
  return id
}

/** The newest first. */
export async function listRevisions(db: Database, noteId: string): Promise<Revision[]> {
  const select = { id: true, message: true, automatic: true, author: true, createdAt: true }
  const rows = await db.revision.findMany({ where: { noteId }, orderBy: { createdAt: 'desc' }, select })
  return rows.map((row) => ({ ...row, createdAt: row.createdAt.getTime() }))
}

export async function readRevision(db: Database, noteId: string, id: string): Promise<Note> {
  const row = await db.revision.findFirst({ where: { noteId, id } })
  if (!row) throw new Refusal('not-found', `The note has no revision ${id}.`)
  return JSON.parse(row.content)
}
