import { includesRole, type Role, type User } from '../../notebook/sharing'
import { Refusal } from '../refusal'

export interface NoteAccess {
  /** Whose folder the note's kernel works in, and whom its schedule runs as. */
  ownerId: string
  trashed: boolean
  members: Map<string, Role>
}

/** The one place that decides what a user may do with a note. Being the admin gives no right to others' notes. */
export function roleOf(user: Pick<User, 'id'>, { ownerId, trashed, members }: NoteAccess): Role | undefined {
  const role = user.id === ownerId ? 'owner' : members.get(user.id)
  return trashed && role !== 'owner' ? undefined : role
}

/** A stranger gets the same answer as for a note that does not exist. */
export function noSuchNote(): Refusal {
  return new Refusal('not-found', 'There is no such note, or it is not shared with you.')
}

export function requireRole(user: User, access: NoteAccess, needed: Role): Role {
  const role = roleOf(user, access)
  if (role === undefined) throw noSuchNote()
  if (includesRole(role, needed)) return role
  throw new Refusal(
    'forbidden',
    `You are a ${role} of this note, and this takes ${needed === 'owner' ? 'an' : 'a'} ${needed}.`,
  )
}
