import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import os from 'node:os'
import type { Settings } from '../settings'

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/
const EVERYWHERE = ['0.0.0.0', '::']

/** The names under which the server may be reached. */
export class Addresses {
  /** Known once the server listens. */
  port = 0

  constructor(private readonly settings: Pick<Settings, 'host' | 'publicUrl'>) {}

  /** What links start with. */
  get origin(): string {
    const { host, publicUrl } = this.settings
    if (publicUrl) return publicUrl.origin
    const name = EVERYWHERE.includes(host) ? os.hostname() : isIP(host) === 6 ? `[${host}]` : host
    return `http://${name.toLowerCase()}:${this.port}`
  }

  /** Where a browser on this machine finds the server. */
  get ownOrigin(): string {
    const { host, publicUrl } = this.settings
    return !publicUrl && EVERYWHERE.includes(host) ? `http://127.0.0.1:${this.port}` : this.origin
  }

  get localOnly(): boolean {
    return !this.settings.publicUrl && LOOPBACK.test(this.settings.host)
  }

  /** Why a request is turned away before anything else looks at it, if it is. */
  refuse({ headers }: Pick<IncomingMessage, 'headers'>): string | undefined {
    const host = headers.host?.toLowerCase() ?? ''
    if (!this.#isOwn(host))
      return 'The Host header is not a name of this server. Behind a proxy, set GONDOLA_PUBLIC_URL.'
    const { publicUrl } = this.settings
    const origins = host === publicUrl?.host ? [publicUrl.origin] : [`http://${host}`, publicUrl?.origin]
    if (headers.origin === undefined || origins.includes(headers.origin)) return undefined
    return 'Requests from other sites are refused.'
  }

  /** A name that an attacker controls can be pointed at this machine, so only known names pass. The port may differ, as in a tunnel. */
  #isOwn(host: string): boolean {
    const name = /^(\[[\da-f:.]+\]|[\w.-]+)(:\d{1,5})?$/.exec(host)?.[1].replace(/[[\]]/g, '')
    if (name === undefined) return false
    const { host: listening, publicUrl } = this.settings
    if (LOOPBACK.test(name) || name === listening.toLowerCase() || host === publicUrl?.host) return true
    return !LOOPBACK.test(listening) && (isIP(name) !== 0 || name === os.hostname().toLowerCase())
  }
}
