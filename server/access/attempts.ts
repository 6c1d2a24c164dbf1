import { Refusal } from '../refusal'

const WINDOW = 10 * 60_000

/** Limits how often a password may be guessed. */
export class Attempts {
  readonly #recent = new Map<string, { count: number; until: number }>()

  /** Counts an attempt before its outcome is known, so that many sent at once are limited too. */
  count(key: string, most: number, now = Date.now()): void {
    for (const [old, { until }] of this.#recent) if (until <= now) this.#recent.delete(old)
    const entry = this.#recent.get(key) ?? { count: 0, until: now + WINDOW }
    this.#recent.set(key, entry)
    if (entry.count < most) return void entry.count++
    const minutes = Math.ceil((entry.until - now) / 60_000)
    throw new TooManyAttempts(
      'limit',
      `Too many wrong passwords. Try again in ${minutes} minute${minutes === 1 ? '' : 's'}.`,
    )
  }

  /** Takes back the count of an attempt that succeeded. */
  forgive(key: string): void {
    const entry = this.#recent.get(key)
    if (entry) entry.count--
  }
}

export class TooManyAttempts extends Refusal {}
