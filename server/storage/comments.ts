import type { Comment } from '../../notebook/sharing'
import type { Database } from './database'

export async function listComments(db: Database, noteId: string): Promise<Comment[]> {
  const rows = await db.comment.findMany({ where: { noteId }, orderBy: { createdAt: 'asc' } })
  return rows.map(({ id, paragraphId, authorId, authorName, text, resolved, createdAt }) => ({
    id,
    paragraphId,
    author: { id: authorId, name: authorName },
    text,
    resolved,
    createdAt: createdAt.getTime(),
  }))
}
