import type { ClusterState } from '../../notebook/kernel-messages'
import { KernelSession } from '../kernel/kernel-session'
import type { Launch } from '../kernel/launch'

const PATIENCE = 30_000

/** Connects from a kernel of its own, so that what is tested is what a note would do. */
export async function tryCluster(launch: Launch): Promise<ClusterState> {
  let settle: (state: ClusterState) => void = () => {}
  const outcome = new Promise<ClusterState>((resolve) => (settle = resolve))
  const fail = (message: string): void => settle({ state: 'failed', message })
  const timer = setTimeout(fail, PATIENCE, `The cluster did not answer within ${PATIENCE / 1000} seconds.`)
  const session: KernelSession = new KernelSession(launch, {
    news() {},
    noise() {},
    changed() {
      if (session.cluster && session.cluster.state !== 'connecting') settle(session.cluster)
    },
    ended: (how) => fail(`The kernel ${how}.`),
  })
  try {
    return await outcome
  } finally {
    clearTimeout(timer)
    await session.stop('was stopped')
  }
}
