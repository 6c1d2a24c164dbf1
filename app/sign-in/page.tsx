'use client'
import type { ReactNode } from 'react'
import { callAccount, destination, type AccountState } from '../account/account-api'
import { AccountForm } from '../account/account-form'
import { Doorway } from '../account/doorway'
import { Field } from '../ui/field'
import { Notice, Spinner } from '../ui/notices'
import { useAnswer } from '../ui/use-answer'

async function stateOrLeave(): Promise<AccountState> {
  const state = await callAccount<AccountState>('')
  if (state.user) location.replace(destination(location.href))
  return state
}

async function signIn(fields: object): Promise<void> {
  await callAccount('/sign-in', fields)
  location.replace(destination(location.href))
}

export default function SignInPage(): ReactNode {
  const { value, error } = useAnswer('account', stateOrLeave)
  return (
    <Doorway title="Sign in to Gondola">
      {error && <Notice tone="danger">{error}</Notice>}
      {!error && (!value || value.user) && <Spinner label="Loading" />}
      {value && !value.user && (value.passwords ? <PasswordSignIn /> : <LinkHint />)}
    </Doorway>
  )
}

function PasswordSignIn(): ReactNode {
  return (
    <>
      <AccountForm action="Sign in" submit={signIn}>
        <Field label="Email" name="email" type="email" autoComplete="username" required autoFocus />
        <Field label="Password" name="password" type="password" autoComplete="current-password" required />
      </AccountForm>
      <p className="text-muted text-xs">With no account, or a forgotten password, ask the admin of this server.</p>
    </>
  )
}

function LinkHint(): ReactNode {
  return (
    <>
      <p>
        Open the link that Gondola printed in the terminal when it started. It ends in <code>?token=…</code>
      </p>
      <p className="text-muted text-xs">Each start prints a new link, and the old one stops working.</p>
    </>
  )
}
