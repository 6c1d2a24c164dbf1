import type { Entry } from './core/entry'
import { callableNames, entryOf } from './table'

export interface FunctionDoc {
  readonly name: string
  /** As in `round(value[, places])`. */
  readonly signature: string
  readonly doc: string
}

export function signatureOf(name: string, { args }: Entry): string {
  const parts = Object.entries(args).map(([key, { optional, rest }], i) => {
    const part = `${i > 0 ? ', ' : ''}${key}${rest === undefined ? '' : '…'}`
    return optional ? `[${part}]` : part
  })
  return `${name}(${parts.join('')})`
}

/** The functions that SQL calls by name, in the order of their names. */
export function sqlFunctionDocs(): FunctionDoc[] {
  const names = callableNames().filter((name) => /^[a-z]/.test(name))
  return names.sort().map((name) => ({ name, signature: signatureOf(name, entryOf(name)!), doc: entryOf(name)!.doc }))
}
