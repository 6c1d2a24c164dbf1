import type { Job } from '../../notebook/job'
import type { Output } from '../../notebook/output'

/** The fields in which the engine quotes code. */
const QUOTING = new Set(['name', 'detail', 'message', 'stack', 'text'])

/**
 * Blanks passwords where the engine repeats them unasked: a filter's value is in its job's plan, and an error quotes its input.
 * What a paragraph prints or selects on purpose is left alone.
 */
export function withPasswordsHidden<Shown extends Job | Output>(shown: Shown, passwords: ReadonlySet<string>): Shown {
  if (passwords.size === 0 || ('kind' in shown && !['error', 'warning', 'plan'].includes(shown.kind))) return shown
  const hide = (key: string, value: unknown): unknown =>
    QUOTING.has(key) && typeof value === 'string' ? withSecretsHidden(value, passwords) : value
  return JSON.parse(JSON.stringify(shown, hide))
}

export function withSecretsHidden(text: string, secrets: ReadonlySet<string>): string {
  const spellings = [...secrets].flatMap((one) => [one.replaceAll("'", "''"), one.replace(/[\\'"{]/g, '\\$&'), one])
  return spellings.reduce((hidden, one) => hidden.replaceAll(one, '••••'), text)
}
