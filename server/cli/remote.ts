import { formatClusterUrl } from '../../notebook/cluster-url'
import type { ClusterTarget } from '../../notebook/kernel-messages'
import { checkedUrl, wholeUrl } from '../clusters/address'

/** The cluster of `--remote`, named for its address. A variable may give the token, since others can see arguments. */
export function readRemote(url: string | undefined): ClusterTarget | undefined {
  if (url === undefined) return undefined
  const { host, port } = checkedUrl(url, '--remote: ')
  const token = process.env.GONDOLA_REMOTE_TOKEN?.trim() || undefined
  return { name: `${host}:${port}`, url: formatClusterUrl(wholeUrl({ url, token })) }
}
