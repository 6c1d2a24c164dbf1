import { useState, type FormEvent, type ReactNode } from 'react'
import { SHORTEST_PASSWORD } from '../../notebook/sharing'
import { Button } from '../ui/button'
import { messageOf } from '../ui/failures'
import { Field } from '../ui/field'
import { Notice } from '../ui/notices'

interface AccountFormProps {
  /** The label of the button. */
  action: string
  submit: (fields: Record<string, unknown>) => Promise<void>
  children: ReactNode
}

/** A form that keeps what was typed when the server refuses it, and says why. */
export function AccountForm({ action, submit, children }: AccountFormProps): ReactNode {
  const [state, setState] = useState<{ busy?: boolean; error?: string }>({})
  const onSubmit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault()
    const form = event.currentTarget
    setState({ busy: true })
    submit(Object.fromEntries(new FormData(form))).then(
      () => {
        form.reset()
        setState({})
      },
      (error: unknown) => setState({ error: messageOf(error) }),
    )
  }
  return (
    <form method="post" className="grid max-w-sm gap-3" onSubmit={onSubmit}>
      {children}
      {state.error && <Notice tone="danger">{state.error}</Notice>}
      <Button type="submit" tone="primary" disabled={state.busy} className="justify-self-start">
        {action}
      </Button>
    </form>
  )
}

export function NewPasswordField({ name, label }: { name: string; label: string }): ReactNode {
  const hint = `${label} (at least ${SHORTEST_PASSWORD} characters)`
  return (
    <Field
      label={hint}
      name={name}
      type="password"
      autoComplete="new-password"
      minLength={SHORTEST_PASSWORD}
      required
    />
  )
}

export function NewAccountFields(): ReactNode {
  return (
    <>
      <Field label="Name" name="name" autoComplete="name" required />
      <Field label="Email" name="email" type="email" autoComplete="username" required />
      <NewPasswordField name="password" label="Password" />
    </>
  )
}
