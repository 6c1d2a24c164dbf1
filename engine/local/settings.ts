import { getHeapStatistics } from 'node:v8'
import { fail } from '../plan/errors'

/** The session's settings, as the analyzer keeps them. */
export interface SessionSettings {
  get(key: string): string | undefined
  readonly zone: string
  readonly ansi: boolean
}

const MIB = 2 ** 20
const HEAP = getHeapStatistics().heap_size_limit

/** The settings that decide how work runs. They are read anew each time, so a change holds from the next job on. */
export class RunSettings {
  constructor(
    private readonly session: () => SessionSettings,
    readonly threads: number,
  ) {}

  get zone(): string {
    return this.session().zone
  }

  get ansi(): boolean {
    return this.session().ansi
  }

  /** What decides the meaning of expressions, as it is now. */
  get dialect(): { ansi: boolean; zone: string } {
    return { ansi: this.ansi, zone: this.zone }
  }

  get parallelism(): number {
    return this.givenParallelism ?? this.threads
  }

  get givenParallelism(): number | undefined {
    return this.count('spark.default.parallelism')
  }

  get storageBytes(): number {
    return this.bytes('gondola.storage.memory', HEAP * 0.3)
  }

  get taskBytes(): number {
    return Math.max(64 * 1024, this.bytes('gondola.task.memory', Math.min(256 * MIB, HEAP / 8)))
  }

  /** 0 means no limit, as in Spark. Even then a result must fit the heap, or it would take the kernel with it. */
  get maxResultBytes(): number {
    return Math.min(this.bytes('spark.driver.maxResultSize', 1024 * MIB) || Infinity, HEAP * 0.3)
  }

  count(key: string): number | undefined {
    const text = this.session().get(key)
    if (text === undefined) return undefined
    return /^[1-9]\d*$/.test(text.trim()) ? Number(text) : invalid(key, text, 'a whole number above 0')
  }

  bytes(key: string, fallback: number): number {
    const text = this.session().get(key)
    if (text === undefined) return fallback
    const match = /^(\d+(?:\.\d+)?)\s*([kmgtp]?)(?:i?b)?$/i.exec(text.trim())
    if (!match) return invalid(key, text, 'a size such as 500m or 2g')
    return Math.floor(Number(match[1]) * 1024 ** (match[2] ? 'kmgtp'.indexOf(match[2].toLowerCase()) + 1 : 0))
  }
}

function invalid(key: string, text: string, wanted: string): never {
  fail('INVALID_CONF_VALUE.TYPE_MISMATCH', `The setting ${key} is '${text}'. It must be ${wanted}.`)
}
