import { KeyRound } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { ApiToken } from '../../notebook/sharing'
import { request } from '../connection/socket'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { Notice } from '../ui/notices'
import { formatMoment } from '../ui/quantities'
import { askText, askToConfirm } from '../ui/questions'
import { useAnswer } from '../ui/use-answer'
import { AccountRow, AccountSection, ShownOnce } from './account-section'

export function ApiTokens(): ReactNode {
  const tokens = useAnswer('tokens', () => request('tokens:list', {}))
  const [made, setMade] = useState<{ token: ApiToken; secret: string }>()

  async function create(): Promise<void> {
    const name = await askText({ title: 'New API token', action: 'Make the token', input: { label: 'What it is for' } })
    if (name === null) return
    setMade(await request('token:create', { name }))
    tokens.reload()
  }

  async function revoke({ id, name }: ApiToken): Promise<void> {
    const detail = 'Scripts that use it stop working at once.'
    if (!(await askToConfirm({ title: `Revoke ${name}?`, detail, action: 'Revoke', danger: true }))) return
    await request('token:revoke', { tokenId: id })
    if (made?.token.id === id) setMade(undefined)
    tokens.reload()
  }

  return (
    <AccountSection
      title="API tokens"
      about="A script sends one to the REST API as a Bearer token, and has all your rights."
    >
      {tokens.error && <Notice tone="danger">{tokens.error}</Notice>}
      <ul className="min-w-0 empty:hidden">
        {tokens.value?.map((token) => (
          <AccountRow
            key={token.id}
            name={token.name}
            detail={`Made ${formatMoment(token.createdAt)}`}
            remove={{ label: `Revoke ${token.name}`, run: () => revoke(token) }}
          />
        ))}
      </ul>
      {made && <ShownOnce what="Token" secret={made.secret} />}
      <Button icon={KeyRound} className="justify-self-start" onClick={() => attempt(create())}>
        New token
      </Button>
    </AccountSection>
  )
}
