import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import path from 'node:path'
import type { Duplex } from 'node:stream'
import { packageFolder } from '../installation'
import { Refusal } from '../refusal'
import type { Services } from '../services'

/** What may be fetched with no sign-in: the pages for those who have none, and files that are the same for everyone. */
const OPEN = /^\/(sign-in$|invite\/\w+$|share\/\w+$|_next\/static\/|generated\/|[\w-]+\.\w+$)/

/** HTML output runs its scripts in a frame with no origin, from which it can reach no server. */
const FRAME_POLICY = [
  'sandbox allow-scripts',
  "default-src 'none'",
  "script-src 'unsafe-inline' 'unsafe-eval'",
  "style-src 'unsafe-inline'",
  'img-src data: blob:',
  'font-src data:',
  'media-src data: blob:',
  "form-action 'none'",
].join('; ')

function pagePolicy(nonce: string, pathname: string, dev: boolean): string {
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${dev ? " 'unsafe-eval'" : ''}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "worker-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    // A link is made to be embedded.
    ...(pathname.startsWith('/share/') ? [] : ["frame-ancestors 'none'"]),
  ].join('; ')
}

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>

/** Serves the Next.js pages. They hold no data: that comes over the socket. */
export class Pages {
  /** Next listens for upgrades on the server that it is given and ends those of socket.io, so it gets an idle one. */
  readonly #idleServer = createServer()
  #handler: Promise<Handler> | undefined

  constructor(
    private readonly services: Services,
    private readonly dev: boolean,
  ) {}

  /** Loading Next takes longer than all else, so the server listens first. */
  load(): Promise<Handler> {
    return (this.#handler ??= this.#startNext())
  }

  async serve(request: IncomingMessage, response: ServerResponse, url: URL): Promise<void> {
    const { accounts } = this.services
    const redirect = (location: string): void =>
      void response.writeHead(303, { location, 'cache-control': 'no-store' }).end()
    const token = url.searchParams.get('token')
    if (token !== null) {
      const cookie = await accounts.cookieForToken(token)
      if (cookie) response.setHeader('set-cookie', cookie)
      url.searchParams.delete('token')
      return redirect(url.pathname + url.search)
    }
    if (!OPEN.test(url.pathname) && !(await accounts.identify(request.headers))) {
      return redirect(
        url.pathname === '/' ? '/sign-in' : `/sign-in?next=${encodeURIComponent(url.pathname + url.search)}`,
      )
    }
    if (url.pathname.startsWith('/_next/image')) throw new Refusal('not-found', 'There is no such page.')
    if (request.method !== 'GET' && request.method !== 'HEAD' && !this.dev) {
      return void response.writeHead(405, { allow: 'GET, HEAD' }).end()
    }

    const nonce = randomBytes(16).toString('base64')
    const policy = url.pathname === '/frame.html' ? FRAME_POLICY : pagePolicy(nonce, url.pathname, this.dev)
    response.setHeader('content-security-policy', policy)
    // Next reads the nonce for its inline scripts from the request.
    request.headers['content-security-policy'] = policy
    request.headers['x-nonce'] = nonce
    await (
      await this.load()
    )(request, response)
  }

  /** The development server's socket, which reloads the page. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    if (this.dev && request.url?.startsWith('/_next/')) this.#idleServer.emit('upgrade', request, socket, head)
    else socket.destroy()
  }

  async #startNext(): Promise<Handler> {
    if (!this.dev && !existsSync(path.join(packageFolder, '.next', 'BUILD_ID'))) {
      throw new Refusal('failed', 'The pages are not built. Run npm run build.')
    }
    process.env.NEXT_TELEMETRY_DISABLED = '1'
    const { default: next } = await import('next')
    const { port } = this.services.addresses
    const app = next({ dev: this.dev, dir: packageFolder, httpServer: this.#idleServer, hostname: '127.0.0.1', port })
    await app.prepare()
    return app.getRequestHandler()
  }
}
