import { once } from 'node:events'
import net from 'node:net'
import tls from 'node:tls'

export interface BreakableProxy {
  readonly url: string
  /** How many connections it has cut. */
  cuts: number
  /** It cuts each connection that has passed on this many bytes from the cluster. */
  cutAfterBytes: number
  close(): void
}

/** A way to a cluster on loopback, over a network that can be made to fail. With `identity`, it speaks TLS. */
export async function breakableProxy(clusterUrl: string, identity?: tls.SecureContextOptions): Promise<BreakableProxy> {
  const { hostname, port } = new URL(clusterUrl)
  const sockets = new Set<net.Socket>()
  const passOn = (near: net.Socket): void => {
    const far = net.connect(Number(port), hostname)
    const cut = (): void => [near, far].forEach((socket) => socket.destroy())
    for (const socket of [near, far]) sockets.add(socket.on('error', cut).on('close', cut))
    near.pipe(far).pipe(near)
    far.on('data', () => {
      if (far.destroyed || far.bytesRead < proxy.cutAfterBytes) return
      proxy.cuts++
      cut()
    })
  }
  const server = identity ? tls.createServer({ ...identity, ALPNProtocols: ['h2'] }, passOn) : net.createServer(passOn)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const proxy: BreakableProxy = {
    url: `sc://127.0.0.1:${(server.address() as net.AddressInfo).port}`,
    cuts: 0,
    cutAfterBytes: Infinity,
    close() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
  }
  return proxy
}
