import { UserPlus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { User } from '../../notebook/sharing'
import { request } from '../connection/socket'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { Notice } from '../ui/notices'
import { askToConfirm } from '../ui/questions'
import { useAnswer } from '../ui/use-answer'
import { AccountRow, AccountSection, ShownOnce } from './account-section'

/** For the admin. */
export function People({ localOnly }: { localOnly: boolean }): ReactNode {
  const users = useAnswer('users', () => request('users:list', {}))
  const [invitation, setInvitation] = useState<string>()

  async function remove({ id, name }: User): Promise<void> {
    const detail = `They are signed out at once. Their notes move to your folder "From ${name}", unshared and with their schedules off.`
    if (!(await askToConfirm({ title: `Remove ${name}?`, detail, action: 'Remove', danger: true }))) return
    await request('user:remove', { userId: id })
    users.reload()
  }

  const invite = (): void => attempt(request('user:invite', {}).then(({ url }) => setInvitation(url)))

  return (
    <AccountSection
      title="People"
      about="An invitation makes one account, and lasts seven days. Notes stay private until they are shared."
    >
      {users.error && <Notice tone="danger">{users.error}</Notice>}
      <ul className="min-w-0">
        {users.value?.map((user) => (
          <AccountRow
            key={user.id}
            name={user.name}
            detail={user.admin ? `${user.email} (admin)` : (user.email ?? '')}
            remove={user.admin ? undefined : { label: `Remove ${user.name}`, run: () => remove(user) }}
          />
        ))}
      </ul>
      {invitation && <ShownOnce what="Invitation link" secret={invitation} />}
      {invitation && localOnly && (
        <Notice tone="warning">
          This server can be reached only from this machine. Start it with --host, or set GONDOLA_PUBLIC_URL.
        </Notice>
      )}
      <Button icon={UserPlus} className="justify-self-start" onClick={invite}>
        Invite someone
      </Button>
    </AccountSection>
  )
}
