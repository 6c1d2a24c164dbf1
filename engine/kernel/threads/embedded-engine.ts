import type { KernelEndpoint } from '../../connect/server/kernel-endpoint'
import type { Host } from '../../local/jobs/caller'
import { type EngineOptions, LocalBackend } from '../../local/local-backend'

export type EmbeddedEngine = LocalBackend & Pick<KernelEndpoint, 'connectUrl' | 'adoptPlan'>

/** The embedded backend, with a Spark Connect endpoint that is loaded only when Python asks for it. */
export async function openEmbedded(host: Host, options: EngineOptions): Promise<EmbeddedEngine> {
  const backend = await LocalBackend.open(host, options)
  let loaded: Promise<KernelEndpoint> | undefined
  const endpoint = (): Promise<KernelEndpoint> =>
    (loaded ??= import('../../connect/server/kernel-endpoint').then(
      ({ KernelEndpoint }) => new KernelEndpoint(backend, new URL('.', options.taskEntry)),
    ))
  return Object.assign(backend, {
    connectUrl: async () => (await endpoint()).connectUrl(),
    adoptPlan: async (bytes: Uint8Array) => (await endpoint()).adoptPlan(bytes),
  })
}
