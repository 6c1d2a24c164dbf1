import Link from 'next/link'
import type { ReactNode } from 'react'
import { includesRole, type Member, type Role, type User } from '../../notebook/sharing'
import { request, useConnection } from '../connection/socket'
import { useWorkspace } from '../note/workspace'
import { Answered } from '../ui/answered'
import { attempt } from '../ui/failures'
import { Select } from '../ui/field'
import { askToConfirm } from '../ui/questions'
import { useAnswer } from '../ui/use-answer'

const CHOICES = [
  ['', 'No access'],
  ['reader', 'Reader'],
  ['runner', 'Runner'],
  ['writer', 'Writer'],
  ['owner', 'Owner'],
] as const

export function Members({ members, onChange }: { members: Member[]; onChange: () => void }): ReactNode {
  const { note } = useWorkspace()
  const me = useConnection(({ session }) => session?.user)
  const users = useAnswer('users', () => request('users:list', {}))
  const roleOf = (user: User): Role | undefined => members.find((member) => member.user.id === user.id)?.role

  const setRole = async (user: User, role: Role | null): Promise<void> => {
    if (role && includesRole(role, 'writer') && !includesRole(roleOf(user), 'writer')) {
      const detail = `${user.name} will be able to run any code among the files of this note’s owner, and so to read, change or delete them.`
      if (!(await askToConfirm({ title: `Let ${user.name} write?`, detail, action: 'Allow writing' }))) return
    }
    await note.ask('member:set', { userId: user.id, role })
    onChange()
  }

  const draw = (all: User[]): ReactNode => (
    <div className="grid grid-cols-1 gap-2 pt-1">
      <p className="text-muted">
        A reader sees the note. A runner also changes its forms and runs it. A writer also edits it. An owner also
        shares and deletes it.
      </p>
      <ul aria-label="People" className="divide-y">
        {all.map((user) => (
          <li key={user.id} className="flex items-center gap-3 py-1.5">
            <p className="min-w-0 flex-1 truncate">
              {user.name} <span className="text-muted text-xs">{user.id === me?.id ? 'you' : user.email}</span>
            </p>
            <Select
              label={`Role of ${user.name}`}
              value={roleOf(user) ?? ''}
              options={CHOICES}
              disabled={user.id === me?.id}
              onChange={(role) => attempt(setRole(user, role || null))}
            />
          </li>
        ))}
      </ul>
      {me?.admin && (
        <Link href="/account" className="text-accent justify-self-start font-medium hover:underline">
          Invite someone to this server
        </Link>
      )}
    </div>
  )
  return <Answered answer={users}>{draw}</Answered>
}
