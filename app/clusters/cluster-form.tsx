import { useState, type FormEvent, type ReactNode } from 'react'
import type { ClusterAddress, ClusterSummary } from '../../notebook/cluster'
import { parseClusterUrl, tlsByDefault, type ClusterUrl } from '../../notebook/cluster-url'
import { request } from '../connection/socket'
import { Button } from '../ui/button'
import { messageOf } from '../ui/failures'
import { Checkbox, Field } from '../ui/field'
import { Notice } from '../ui/notices'
import { formatCount } from '../ui/quantities'
import { TestOutcome, useClusterTest } from './cluster-test'

function parsedSoFar(url: string): ClusterUrl | undefined {
  try {
    return parseClusterUrl(url)
  } catch {
    // The server says what is wrong with it, once it is sent.
    return undefined
  }
}

/** Adds a cluster, or edits the `saved` one. */
export function ClusterForm({ saved, onDone }: { saved?: ClusterSummary; onDone: () => void }): ReactNode {
  const details = saved?.details
  const [draft, setDraft] = useState({
    name: saved?.name ?? '',
    // The checkbox stands for this parameter.
    url: details?.url.replace(/;use_ssl=\w+/, '').replace(/\/$/, '') ?? '',
    token: '',
    dropToken: false,
    tls: details?.tls,
  })
  const [fault, setFault] = useState<string>()
  const test = useClusterTest()
  const change = (changes: Partial<typeof draft>): void => {
    setDraft({ ...draft, ...changes })
    setFault(undefined)
    if (!('name' in changes)) test.forget()
  }

  const parsed = parsedSoFar(draft.url)
  const keepsToken = details?.hasToken && !draft.dropToken
  const needsTls =
    parsed && tlsByDefault(parsed.host, draft.token || parsed.token || (keepsToken ? 'saved' : undefined))
  const tls = draft.tls ?? (/;use_ssl=/i.test(draft.url) ? parsed?.tls : needsTls) ?? false
  const address: ClusterAddress = {
    url: draft.url,
    token: draft.dropToken ? null : draft.token.trim() || undefined,
    tls,
  }

  const submit = (event: FormEvent): void => {
    event.preventDefault()
    test.forget()
    request('cluster:save', { name: draft.name, previous: saved?.name, ...address }).then(onDone, (error: unknown) =>
      setFault(messageOf(error)),
    )
  }

  return (
    <form onSubmit={submit} className="grid grid-cols-1 gap-3">
      <Field
        label="Name"
        required
        autoFocus
        placeholder="Production"
        autoComplete="off"
        value={draft.name}
        onChange={({ target }) => change({ name: target.value })}
      />
      <Field
        label="Spark Connect URL"
        required
        placeholder="sc://spark.example.org:15002"
        autoComplete="off"
        spellCheck={false}
        className="[&_input]:font-mono"
        value={draft.url}
        onChange={({ target }) =>
          change({ url: target.value, tls: /;use_ssl=/i.test(target.value) ? undefined : draft.tls })
        }
      />
      <div className="grid gap-1">
        <Field
          label="Token"
          type="password"
          autoComplete="new-password"
          required={details?.tokenLost && !draft.dropToken}
          placeholder={keepsToken ? 'Saved. Leave this empty to keep it' : 'Only if the cluster asks for one'}
          disabled={draft.dropToken}
          value={draft.token}
          onChange={({ target }) => change({ token: target.value })}
        />
        <p className="text-muted text-xs">
          It is never shown again. Everyone who may run code here can use the cluster with it.
        </p>
      </div>
      <div className="flex flex-wrap gap-x-5">
        <Checkbox label="Use TLS" checked={tls} onChange={({ target }) => change({ tls: target.checked })} />
        {(details?.hasToken || details?.tokenLost) && (
          <Checkbox
            label="Remove the saved token"
            checked={draft.dropToken}
            onChange={({ target }) => change({ dropToken: target.checked })}
          />
        )}
      </div>
      {needsTls && !tls && <Notice tone="warning">Without TLS, the token crosses the network unencrypted.</Notice>}
      {details && details.notes > 0 && (
        <Notice>
          It is the engine of {formatCount(details.notes, 'note')}. A new URL, token or TLS setting restarts their
          kernels.
        </Notice>
      )}
      <TestOutcome outcome={test.outcome} />
      {fault && <Notice tone="danger">{fault}</Notice>}
      <div className="flex gap-2">
        <Button
          className="mr-auto"
          disabled={draft.url.trim() === '' || test.outcome?.state === 'connecting'}
          onClick={() => {
            setFault(undefined)
            test.start({ name: saved?.name, address })
          }}
        >
          Test the connection
        </Button>
        <Button onClick={onDone}>Cancel</Button>
        <Button type="submit" tone="primary">
          Save
        </Button>
      </div>
    </form>
  )
}
