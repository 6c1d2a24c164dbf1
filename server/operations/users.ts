import { issueToken } from '../access/tokens'
import { version } from '../installation'
import { tidyPath } from '../notes/paths'
import { Refusal } from '../refusal'
import { storable } from '../storage/note-rows'
import type { Call, Family } from './operation'

/**
 * A removed user's notes go to the admin, unshared and with their schedules off:
 * they would otherwise run other people's code among the admin's files.
 */
async function handOverNotes(
  { db, library, schedules, accounts }: Call,
  userId: string,
  folder: string,
): Promise<void> {
  for (const { id } of await db.note.findMany({ where: { ownerId: userId }, select: { id: true } })) {
    const live = await library.load(id)
    const { path, schedule } = live.note
    schedules.set(id, undefined)
    await library.setMembers(live, new Map([...live.access.members.keys()].map((member) => [member, null])))
    await db.link.deleteMany({ where: { noteId: id } })
    await live.queue.stop('was stopped because its owner was removed')
    live.apply({
      type: 'changed',
      patch: { path: tidyPath(`${folder}/${path}`), schedule: schedule && { ...schedule, enabled: false } },
    })
    await library.move(live, { ownerId: accounts.adminId })
  }
}

export const userOperations: Family<'session' | 'user' | 'token'> = {
  'session:get': {
    needs: 'user',
    run: ({ user, settings, addresses }) => ({
      user,
      version,
      limits: settings.limits,
      localOnly: addresses.localOnly,
    }),
  },

  'users:list': { needs: 'user', run: ({ accounts }) => accounts.list() },

  'user:invite': {
    needs: 'admin',
    run: async ({ db, accounts, addresses, user }) => {
      if (!accounts.hasPasswords) throw new Refusal('conflict', 'Make your own account first, on the Account page.')
      const { secret, expiresAt = 0 } = await issueToken(db, 'invitation', user.id)
      return { url: `${addresses.origin}/invite/${secret}`, expiresAt }
    },
  },

  'user:remove': {
    needs: 'admin',
    run: async (call, { userId }) => {
      const { db, accounts, library, log, recheckRights } = call
      const user = await accounts.find(userId)
      if (!user) throw new Refusal('not-found', 'There is no such user.')
      if (user.admin) throw new Refusal('invalid', 'The admin cannot be removed.')
      // The user is locked out first, and so cannot make a note while the others are handed over.
      const where = { userId }
      await db.$transaction([
        db.session.deleteMany({ where }),
        db.account.deleteMany({ where }),
        db.token.deleteMany({ where }),
      ])
      await recheckRights()
      await handOverNotes(call, userId, `From ${user.name}`)
      await accounts.remove(userId)
      for (const live of library.inUse) live.access.members.delete(userId)
      await recheckRights()
      log.info({ userId }, 'user removed')
    },
  },

  'tokens:list': {
    needs: 'user',
    run: async ({ db, user }) => {
      const rows = await db.token.findMany({ where: { userId: user.id, kind: 'api' }, orderBy: { createdAt: 'asc' } })
      return rows.map(({ id, name, createdAt }) => ({ id, name, createdAt: createdAt.getTime() }))
    },
  },

  'token:create': {
    needs: 'user',
    run: async ({ db, user }, { name }) => {
      const { id, secret, createdAt } = await issueToken(db, 'api', user.id, storable(name))
      return { token: { id, name, createdAt }, secret }
    },
  },

  'token:revoke': {
    needs: 'user',
    run: async ({ db, user, recheckRights }, { tokenId }) => {
      const { count } = await db.token.deleteMany({ where: { id: tokenId, userId: user.id, kind: 'api' } })
      if (count === 0) throw new Refusal('not-found', 'You have no such token.')
      await recheckRights()
    },
  },
}
