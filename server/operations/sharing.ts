import { randomUUID } from 'node:crypto'
import { includesRole, type Member, type Role } from '../../notebook/sharing'
import { createLink, listLinks } from '../access/links'
import { roleOf } from '../access/rights'
import { Refusal } from '../refusal'
import { listComments } from '../storage/comments'
import { storable } from '../storage/note-rows'
import { readRevision } from '../storage/revisions'
import type { Family, NoteCall } from './operation'

export async function membersOf({ accounts, live }: NoteCall): Promise<Member[]> {
  return (await accounts.list()).flatMap((user) => {
    const role = roleOf(user, { ...live.access, trashed: false })
    return role ? [{ user, role }] : []
  })
}

export async function setRoles(
  { library, live, recheckRights }: NoteCall,
  roles: Map<string, Role | null>,
): Promise<void> {
  if (roles.has(live.access.ownerId)) throw new Refusal('invalid', 'The user who made a note stays its owner.')
  await library.setMembers(live, roles)
  await recheckRights()
}

async function sendComments({ db, live }: NoteCall): Promise<void> {
  live.send('comments:changed', { noteId: live.id, comments: await listComments(db, live.id) })
}

export const sharingOperations: Family<'sharing' | 'member' | 'link' | 'comment'> = {
  'sharing:get': {
    needs: 'reader',
    run: async (call) => ({
      members: await membersOf(call),
      links: call.role === 'owner' ? await listLinks(call.db, call.live.id) : [],
    }),
  },

  'member:set': {
    needs: 'owner',
    run: async (call, { userId, role }) => {
      if (!(await call.accounts.find(userId))) throw new Refusal('not-found', 'There is no such user.')
      await setRoles(call, new Map([[userId, role]]))
    },
  },

  'link:create': {
    needs: 'owner',
    run: async ({ db, addresses, live }, { noteId, ...options }) => {
      const { revisionId, paragraphId, expiresAt = Infinity } = options
      const { paragraphs } = revisionId === undefined ? live.note : await readRevision(db, noteId, revisionId)
      if (paragraphId !== undefined && !paragraphs.some(({ id }) => id === paragraphId)) {
        throw new Refusal('not-found', `The note has no paragraph ${paragraphId}.`)
      }
      if (expiresAt <= Date.now())
        throw new Refusal('invalid', 'The time at which the link expires has already passed.')
      const { link, secret } = await createLink(db, noteId, options)
      return { link, url: `${addresses.origin}/share/${secret}` }
    },
  },

  'link:revoke': {
    needs: 'owner',
    run: async ({ db, recheckRights }, { noteId, linkId }) => {
      const { count } = await db.link.deleteMany({ where: { noteId, id: linkId } })
      if (count === 0) throw new Refusal('not-found', 'The note has no such link.')
      await recheckRights()
    },
  },

  'comment:add': {
    needs: 'reader',
    run: async (call, { noteId, paragraphId, text }) => {
      const { db, live, user } = call
      const about = { noteId, paragraphId: live.paragraph(paragraphId).id, authorId: user.id, authorName: user.name }
      await db.comment.createMany({ data: { id: randomUUID(), ...about, text: storable(text), createdAt: new Date() } })
      await sendComments(call)
    },
  },

  'comment:resolve': {
    needs: 'reader',
    run: async (call, { noteId, commentId, resolved }) => {
      const comment = await call.db.comment.findFirst({ where: { noteId, id: commentId } })
      if (!comment) throw new Refusal('not-found', 'The note has no such comment.')
      if (comment.authorId !== call.user.id && !includesRole(call.role, 'writer')) {
        throw new Refusal('forbidden', 'A comment is resolved by its author or by a writer.')
      }
      await call.db.comment.updateMany({ where: { id: commentId }, data: { resolved } })
      await sendComments(call)
    },
  },
}
