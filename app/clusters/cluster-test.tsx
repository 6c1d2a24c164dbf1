import { CircleCheck } from 'lucide-react'
import { useRef, useState, type ReactNode } from 'react'
import type { ClusterState } from '../../notebook/kernel-messages'
import type { Request } from '../../notebook/socket-messages'
import { request } from '../connection/socket'
import { messageOf } from '../ui/failures'
import { Notice, Spinner } from '../ui/notices'
import { causeOf } from './engine-status'

interface ClusterTest {
  outcome?: ClusterState
  start: (asked: Request<'cluster:test'>) => void
  /** An outcome says nothing of an address that has been edited since. */
  forget: () => void
}

export function useClusterTest(): ClusterTest {
  const [outcome, setOutcome] = useState<ClusterState>()
  const round = useRef(0)
  return {
    outcome,
    start(asked) {
      const mine = ++round.current
      setOutcome({ state: 'connecting' })
      void request('cluster:test', asked)
        .catch((error: unknown): ClusterState => ({ state: 'failed', message: messageOf(error) }))
        .then((state) => round.current === mine && setOutcome(state))
    },
    forget() {
      round.current++
      setOutcome(undefined)
    },
  }
}

export function TestOutcome({ outcome }: { outcome?: ClusterState }): ReactNode {
  if (!outcome) return null
  const { state, version } = outcome
  if (state === 'failed' || state === 'lost')
    return <Notice tone="danger">{causeOf(outcome) ?? 'The cluster cannot be reached.'}</Notice>
  return (
    <p role="status" className="flex items-center gap-2 py-1.5 text-xs">
      {state === 'connecting' ? <Spinner /> : <CircleCheck className="text-success" />}
      {state === 'connecting' ? 'Connecting…' : `Connected to Spark ${version ?? 'on the cluster'}.`}
    </p>
  )
}
