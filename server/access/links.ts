import { randomUUID } from 'node:crypto'
import type { Link, LinkOptions } from '../../notebook/sharing'
import type { Link as LinkRow } from '../../prisma/generated/client'
import type { Database } from '../storage/database'
import { hashOf, newSecret, unexpired } from './tokens'

export interface NoteLink extends Link {
  noteId: string
}

export async function createLink(
  db: Database,
  noteId: string,
  options: LinkOptions,
): Promise<{ link: Link; secret: string }> {
  const secret = newSecret()
  const expiresAt = options.expiresAt === undefined ? undefined : new Date(options.expiresAt)
  const row = await db.link.create({ data: { ...options, id: randomUUID(), hash: hashOf(secret), noteId, expiresAt } })
  return { link: linkOf(row), secret }
}

export async function listLinks(db: Database, noteId: string): Promise<Link[]> {
  return (await db.link.findMany({ where: { noteId }, orderBy: { createdAt: 'asc' } })).map(linkOf)
}

/** The link, unless it is revoked or expired, or its note is in the trash. */
export async function findLink(db: Database, secret: string): Promise<NoteLink | undefined> {
  const row = await db.link.findFirst({ where: { hash: hashOf(secret), note: { trashed: false }, ...unexpired() } })
  return row ? { ...linkOf(row), noteId: row.noteId } : undefined
}

function linkOf({ id, revisionId, paragraphId, hideCode, createdAt, expiresAt }: LinkRow): Link {
  return {
    id,
    revisionId: revisionId ?? undefined,
    paragraphId: paragraphId ?? undefined,
    hideCode,
    createdAt: createdAt.getTime(),
    expiresAt: expiresAt?.getTime(),
  }
}
