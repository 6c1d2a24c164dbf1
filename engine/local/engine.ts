import type { LocalBackend } from './local-backend'

/** What only the Spark Connect server asks of the embedded backend. */
type ServerMethod = 'analyzed' | 'stream' | 'stored' | 'runPythonWith' | 'close'

/** What a kernel's main thread may ask of a backend, which answers at once or later. */
export type Engine = {
  [M in Exclude<keyof LocalBackend, ServerMethod>]: (
    ...args: Parameters<LocalBackend[M]>
  ) => Awaited<ReturnType<LocalBackend[M]>> | Promise<Awaited<ReturnType<LocalBackend[M]>>>
}
