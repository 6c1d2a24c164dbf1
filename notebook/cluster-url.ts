export const DEFAULT_CLUSTER_PORT = 15002

/** Stands for a secret in a URL that is shown. */
export const HIDDEN = '***'

/** What `sc://host[:port][/;key=value;…]` says. */
export interface ClusterUrl {
  /** An IPv6 address keeps its brackets. */
  host: string
  port: number
  token?: string
  /** `use_ssl`. Where the URL does not say, a token turns it on unless the host is this machine. */
  tls: boolean
  userId?: string
  userAgent?: string
  sessionId?: string
  /** The other keys, in lower case. They travel as gRPC metadata. */
  metadata: Record<string, string>
}

/** Its message quotes nothing of the URL but Spark's own keys, since a typing mistake can put the token anywhere. */
export class ClusterUrlError extends Error {}

const SHAPE = 'sc://host:15002 or sc://host:443/;token=…;use_ssl=true'
const ADDRESS = /^(\[[0-9a-f:.]+\]|[\w.-]+)(?::(.*))?$/i
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i
const OWN_KEYS = ['token', 'use_ssl', 'user_id', 'user_agent', 'session_id']
const SECRET_KEY = /auth|token|secret|key|passw|cookie|credential/
/** What an HTTP/2 header can carry. */
const [HEADER_NAME, HEADER_VALUE] = [/^[0-9a-z_.-]+$/, /^[ -~]*$/]

export function parseClusterUrl(text: string): ClusterUrl {
  const [, address, rest = ''] = /^sc:\/\/([^/;?#]*)(.*)$/is.exec(text.trim()) ?? []
  if (address === undefined) throw new ClusterUrlError(`A cluster's URL starts with sc://, as in ${SHAPE}.`)
  if (address.includes('@'))
    throw new ClusterUrlError("A cluster's URL has no user or password before its host. Add /;token=… after the port.")
  const [, host, port = String(DEFAULT_CLUSTER_PORT)] = ADDRESS.exec(address) ?? []
  if (!host) throw new ClusterUrlError(`The URL has no valid host. Write it as ${SHAPE}.`)
  if (!/^\d{1,5}$/.test(port) || Number(port) < 1 || Number(port) > 65_535)
    throw new ClusterUrlError("The URL's port must be a number from 1 to 65535.")
  if (!/^(\/(;.*)?)?$/s.test(rest))
    throw new ClusterUrlError(`The URL has no path, and its parameters come after "/;", as in ${SHAPE}.`)

  const given = parametersOf(rest.slice(2))
  const [token, ssl, userId, userAgent, sessionId] = OWN_KEYS.map((key) => given.get(key))
  if (ssl !== undefined && !/^(true|false)$/i.test(ssl)) throw new ClusterUrlError('use_ssl must be true or false.')
  if (sessionId !== undefined && !UUID.test(sessionId)) throw new ClusterUrlError('session_id must be a UUID.')
  const tls = ssl === undefined ? tlsByDefault(host, token) : ssl.toLowerCase() === 'true'
  const metadata = Object.fromEntries([...given].filter(([key]) => !OWN_KEYS.includes(key)))
  return { host, port: Number(port), token, tls, userId, userAgent, sessionId, metadata }
}

/** The URL as text, with its secrets. */
export function formatClusterUrl({ host, port, token, tls, metadata, ...url }: ClusterUrl, withToken = true): string {
  const ssl = tls || tlsByDefault(host, token) ? String(tls) : undefined
  const own = {
    token: withToken ? token : undefined,
    use_ssl: ssl,
    user_id: url.userId,
    user_agent: url.userAgent,
    session_id: url.sessionId,
  }
  const parameters = Object.entries({ ...own, ...metadata }).flatMap(([key, value]) =>
    value === undefined ? [] : [`;${key}=${encodeURIComponent(value)}`],
  )
  return `sc://${host}:${port}${parameters.length > 0 ? '/' : ''}${parameters.join('')}`
}

/** The URL for showing: with no token, and with `***` for metadata that looks secret. */
export function redactedClusterUrl(url: ClusterUrl): string {
  const metadata = Object.entries(url.metadata).map(([key, value]) => [key, SECRET_KEY.test(key) ? HIDDEN : value])
  return formatClusterUrl({ ...url, metadata: Object.fromEntries(metadata) }, false)
}

/** All that the redacted form leaves out. */
export function secretsOf({ token, metadata }: ClusterUrl): string[] {
  const others = Object.entries(metadata).flatMap(([key, value]) => (SECRET_KEY.test(key) ? [value] : []))
  return token === undefined ? others : [token, ...others]
}

/** A token leaves this machine only over TLS, unless the URL says otherwise. */
export function tlsByDefault(host: string, token: string | undefined): boolean {
  return token !== undefined && !/^(localhost|127(\.\d+){3}|\[::1\])$/i.test(host)
}

function parametersOf(text: string): Map<string, string> {
  const parameters = new Map<string, string>()
  for (const [index, pair] of text.split(';').filter(Boolean).entries()) {
    const at = pair.indexOf('=')
    const key = pair.slice(0, Math.max(0, at)).toLowerCase()
    const fail = (fault: string): never => {
      throw new ClusterUrlError(`${OWN_KEYS.includes(key) ? `The URL's ${key}` : `Parameter ${index + 1}`} ${fault}.`)
    }
    if (!HEADER_NAME.test(key)) fail('is not of the form key=value')
    if (parameters.has(key)) fail('is given twice')
    const value = decoded(pair.slice(at + 1)) ?? fail('has a "%" that starts no escape. Write it as %25')
    if (value === '') fail('is empty')
    if (key !== 'user_id' && !HEADER_VALUE.test(value)) fail('may hold only printable ASCII characters')
    parameters.set(key, value)
  }
  return parameters
}

function decoded(text: string): string | undefined {
  try {
    // Half of a surrogate pair could not be written back.
    return decodeURIComponent(encodeURIComponent(decodeURIComponent(text)))
  } catch {
    return undefined
  }
}
