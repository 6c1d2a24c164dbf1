import { ClusterUrlError, parseClusterUrl } from '../../notebook/cluster-url'
import type { ClusterTarget } from '../../notebook/kernel-messages'
import { Refusal } from '../refusal'

/** The cluster of `--remote`, which is named for its address. */
export function readRemote(url: string | undefined): ClusterTarget | undefined {
  if (url === undefined) return undefined
  try {
    const { host, port } = parseClusterUrl(url)
    return { name: `${host}:${port}`, url: url.trim() }
  } catch (error) {
    throw error instanceof ClusterUrlError ? new Refusal('invalid', `--remote: ${error.message}`) : error
  }
}
