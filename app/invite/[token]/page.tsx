'use client'
import { useParams } from 'next/navigation'
import type { ReactNode } from 'react'
import { callAccount } from '../../account/account-api'
import { AccountForm, NewAccountFields } from '../../account/account-form'
import { Doorway } from '../../account/doorway'
import { Notice, Spinner } from '../../ui/notices'
import { useAnswer } from '../../ui/use-answer'

export default function InvitePage(): ReactNode {
  const { token: invitation } = useParams<{ token: string }>()
  const { value, error, loading } = useAnswer(invitation, () =>
    callAccount<{ valid: boolean }>('/invitation', { invitation }),
  )
  const join = async (fields: object): Promise<void> => {
    await callAccount('/join', { ...fields, invitation })
    location.replace('/')
  }
  return (
    <Doorway title="Join Gondola">
      {loading && <Spinner label="Loading" />}
      {error && <Notice tone="danger">{error}</Notice>}
      {value?.valid && (
        <AccountForm action="Make my account" submit={join}>
          <NewAccountFields />
        </AccountForm>
      )}
      {value?.valid === false && (
        <p>
          This invitation has been used or has expired. Ask the admin for a new one, or{' '}
          <a href="/sign-in" className="text-accent underline">
            sign in
          </a>
          .
        </p>
      )}
    </Doorway>
  )
}
