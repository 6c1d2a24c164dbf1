import type { ClusterAddress } from '../../notebook/cluster'
import {
  ClusterUrlError,
  formatClusterUrl,
  HIDDEN,
  parseClusterUrl,
  tlsByDefault,
  type ClusterUrl,
} from '../../notebook/cluster-url'
import { Refusal } from '../refusal'

/** `where` starts the refusal. */
export function checkedUrl(text: string, where = ''): ClusterUrl {
  try {
    return parseClusterUrl(text)
  } catch (error) {
    throw error instanceof ClusterUrlError ? new Refusal('invalid', where + error.message) : error
  }
}

/** The whole URL that the admin means. The secrets that the admin cannot see come from the `saved` one. */
export function wholeUrl({ url: text, token: given, tls }: ClusterAddress, saved?: ClusterUrl): ClusterUrl {
  const typed = checkedUrl(text)
  const kept = (secret: string | undefined, what: string): string => {
    // A saved secret could otherwise be read by sending it to a server of one's own.
    if (secret !== undefined && saved?.host === typed.host && saved.port === typed.port) return secret
    throw new Refusal('invalid', `Enter ${what} again: a saved one is sent only to the address that it was saved for.`)
  }
  const keepsToken = given === undefined && typed.token === undefined && saved?.token !== undefined
  const token = keepsToken ? kept(saved.token, 'the token') : (given ?? typed.token)
  const metadata = Object.entries(typed.metadata).map(([key, value]) => [
    key,
    value === HIDDEN ? kept(saved?.metadata[key], `the value of ${key}`) : value,
  ])
  const whole = { ...typed, token, metadata: Object.fromEntries(metadata) }
  const said = tls ?? (/;use_ssl=/i.test(text) ? typed.tls : undefined)
  // Reading it again checks a token that came apart from the URL.
  return checkedUrl(formatClusterUrl({ ...whole, tls: said ?? tlsByDefault(typed.host, token) }))
}
