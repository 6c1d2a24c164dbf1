import { Pencil, Plus, Server, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { ClusterSummary } from '../../notebook/cluster'
import { request } from '../connection/socket'
import { Answered } from '../ui/answered'
import { Button, IconButton } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/failures'
import { EmptyState, Notice } from '../ui/notices'
import { formatCount } from '../ui/quantities'
import { askToConfirm } from '../ui/questions'
import { useAnswer } from '../ui/use-answer'
import { ClusterForm } from './cluster-form'
import { TestOutcome, useClusterTest } from './cluster-test'

/** For the admin. */
export function ClustersDialog({ onClose }: { onClose: () => void }): ReactNode {
  const list = useAnswer('clusters', () => request('clusters:list', {}))
  const [editing, setEditing] = useState<{ saved?: ClusterSummary }>()

  async function remove({ name, details }: ClusterSummary): Promise<void> {
    const detail = details?.notes
      ? `It is the engine of ${formatCount(details.notes, 'note')}. Their kernels end, and they do not run until they have another engine.`
      : 'No note runs on it.'
    if (!(await askToConfirm({ title: `Remove ${name}?`, detail, action: 'Remove', danger: true }))) return
    await request('cluster:remove', { name })
    list.reload()
  }

  const endEditing = (): void => {
    setEditing(undefined)
    list.reload()
  }

  if (editing) {
    return (
      <Dialog title={editing.saved ? `Edit ${editing.saved.name}` : 'Add a cluster'} onClose={onClose}>
        <ClusterForm saved={editing.saved} onDone={endEditing} />
      </Dialog>
    )
  }
  return (
    <Dialog title="Spark clusters" onClose={onClose}>
      <Answered answer={list}>
        {(clusters) =>
          clusters.length === 0 ? (
            <EmptyState icon={Server} title="No clusters yet">
              Add one that runs Spark 4.0 or later with Spark Connect. A note can then choose it in its top bar, with no
              change to its code.
            </EmptyState>
          ) : (
            <ul aria-label="Clusters" className="mb-3 border-b">
              {clusters.map((cluster) => (
                <ClusterRow
                  key={cluster.name}
                  cluster={cluster}
                  onEdit={() => setEditing({ saved: cluster })}
                  onRemove={() => attempt(remove(cluster))}
                />
              ))}
            </ul>
          )
        }
      </Answered>
      <div className="flex justify-end">
        <Button tone="primary" icon={Plus} onClick={() => setEditing({})}>
          Add a cluster
        </Button>
      </div>
    </Dialog>
  )
}

interface RowProps {
  cluster: ClusterSummary
  onEdit: () => void
  onRemove: () => void
}

function ClusterRow({ cluster: { name, remote, details }, onEdit, onRemove }: RowProps): ReactNode {
  const test = useClusterTest()
  const facts = [details?.tls && 'TLS', details?.hasToken && 'token', formatCount(details?.notes ?? 0, 'note')]
  return (
    <li className="grid grid-cols-1 gap-1 border-t py-2">
      <div className="flex items-center gap-1">
        <div className="min-w-0 flex-1">
          <p className="truncate">
            <span className="mr-2 font-medium">{name}</span>
            <span className="text-muted text-xs">{facts.filter(Boolean).join(' · ')}</span>
          </p>
          <p className="text-muted truncate font-mono text-xs">{details?.url}</p>
        </div>
        {remote ? (
          <span className="text-muted text-xs">
            Set by <code>--remote</code>
          </span>
        ) : (
          <>
            <Button
              small
              aria-label={`Test ${name}`}
              disabled={test.outcome?.state === 'connecting'}
              onClick={() => test.start({ name })}
            >
              Test
            </Button>
            <IconButton icon={Pencil} label={`Edit ${name}`} onClick={onEdit} />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={onRemove} />
          </>
        )}
      </div>
      {details?.tokenLost && (
        <Notice tone="warning">Its token was saved with a key that is gone. Enter it again.</Notice>
      )}
      <TestOutcome outcome={test.outcome} />
    </li>
  )
}
