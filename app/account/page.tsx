'use client'
import { ArrowLeft, LogOut } from 'lucide-react'
import Link from 'next/link'
import type { ReactNode } from 'react'
import { toast } from 'sonner'
import { connect, request } from '../connection/socket'
import { Button } from '../ui/button'
import { attempt } from '../ui/failures'
import { Field } from '../ui/field'
import { Notice, Spinner } from '../ui/notices'
import { useAnswer } from '../ui/use-answer'
import { callAccount } from './account-api'
import { AccountForm, NewAccountFields, NewPasswordField } from './account-form'
import { AccountSection } from './account-section'
import { ApiTokens } from './api-tokens'
import { People } from './people'

/** The socket rests while its cookie is replaced, or the server would send it to the sign-in page. */
async function withNewCookie(route: string, fields: object): Promise<void> {
  const socket = connect().disconnect()
  try {
    await callAccount(route, fields)
  } finally {
    socket.connect()
  }
}

async function changePassword(fields: object): Promise<void> {
  await withNewCookie('/password', fields)
  toast('The password is changed')
}

async function signOut(): Promise<void> {
  await withNewCookie('/sign-out', {})
  location.assign('/sign-in')
}

export default function AccountPage(): ReactNode {
  const { value: session, error, reload } = useAnswer('session', () => request('session:get', {}))
  const user = session?.user
  return (
    <main className="mx-auto grid max-w-2xl grid-cols-1 gap-4 px-4 py-6">
      <title>Account</title>
      <Link href="/" className="text-muted hover:text-ink flex items-center gap-1.5 justify-self-start">
        <ArrowLeft />
        Notes
      </Link>
      <header className="flex items-center gap-3">
        <h1 className="min-w-0 flex-1 truncate text-lg font-semibold">{user?.email ? user.name : 'Account'}</h1>
        {user?.email && (
          <Button icon={LogOut} onClick={() => attempt(signOut())}>
            Sign out
          </Button>
        )}
      </header>
      {error && <Notice tone="danger">{error}</Notice>}
      {!session && !error && <Spinner label="Loading" />}
      {user && !user.email && (
        <AccountSection
          title="Work with others"
          about="Alone, you need no account. To invite others, make yours first: you stay the admin and keep your notes, and a password takes the place of the printed link."
        >
          <AccountForm action="Make my account" submit={(fields) => withNewCookie('/set-up', fields).then(reload)}>
            <NewAccountFields />
          </AccountForm>
        </AccountSection>
      )}
      {session && user?.email && user.admin && <People localOnly={session.localOnly} />}
      {user?.email && (
        <AccountSection
          title="Password"
          about={`You sign in as ${user.email}. Changing the password signs you out everywhere else.`}
        >
          <AccountForm action="Change the password" submit={changePassword}>
            <Field label="Current password" name="current" type="password" autoComplete="current-password" required />
            <NewPasswordField name="next" label="New password" />
          </AccountForm>
        </AccountSection>
      )}
      {user && <ApiTokens />}
    </main>
  )
}
