import type { Backend } from '../plan/backend'
import { fail } from '../plan/errors'

/** The session's settings: `spark.conf`. */
export class RuntimeConfig {
  readonly #backend: Backend

  /** @internal */
  constructor(backend: Backend) {
    this.#backend = backend
  }

  /** The settings that were changed. */
  get getAll(): Map<string, string> {
    const { rows } = this.#backend.collect(this.#backend.execute({ kind: 'set' }))
    return new Map(rows as [string, string][])
  }

  set(key: string, value: string | number | bigint | boolean): void {
    this.#backend.execute({ kind: 'set', key, value: String(value) })
  }

  /** Fails for a setting that has no value, unless `otherwise` is given. */
  get(key: string, otherwise?: string): string {
    return this.getOption(key) ?? otherwise ?? fail('SQL_CONF_NOT_FOUND', `The setting '${key}' has no value.`)
  }

  getOption(key: string): string | null {
    return this.#backend.getSetting(key) ?? null
  }

  /** Gives a setting its default again. */
  unset(key: string): void {
    this.#backend.execute({ kind: 'reset', key })
  }
}
