import { inspect } from 'node:util'
import { runInThisContext } from 'node:vm'
import type { Inventory } from '../../notebook/kernel-messages'
import { DataFrame } from '../api/dataframe'
import { columnsOf } from './tables/cells'
import type { Kernel } from './kernel'
import { HIDDEN_VIEW } from './python/python-object'

const LONGEST_PREVIEW = 200

/** Leaves out what fails, such as a variable whose declaration threw, or a view whose files are gone. */
function attempt<T>(make: () => T): T[] {
  try {
    return [make()]
  } catch {
    return []
  }
}

function variableOf(name: string): Inventory['variables'][number] {
  const value: unknown = runInThisContext(name)
  const isObject = typeof value === 'object' && value !== null
  const type = isObject
    ? (value.constructor?.name ?? 'Object').replace(/^_/, '')
    : value === null
      ? 'null'
      : typeof value
  const options = { depth: 1, maxArrayLength: 10, maxStringLength: LONGEST_PREVIEW, breakLength: Infinity }
  const preview = value instanceof DataFrame ? String(value) : inspect(value, options)
  return { name, type, preview: preview.slice(0, LONGEST_PREVIEW) }
}

export async function inventoryOf({ variables, engine, python }: Kernel): Promise<Inventory> {
  const { rows } = engine.collect(engine.execute({ kind: 'show', what: 'tables' }))
  const listed = rows.filter(([, name]) => !String(name).startsWith(HIDDEN_VIEW))
  const tables = listed.flatMap(([, name, temporary]) =>
    attempt(() => ({
      name: String(name),
      temporary: temporary === true,
      columns: columnsOf(engine.schema({ kind: 'table', name: [String(name)] })),
    })),
  )
  return {
    tables,
    cached: attempt(() => engine.cluster.cached()).flat(),
    variables: [
      ...[...variables].flatMap((name) => attempt(() => variableOf(name))),
      ...((await python?.variables()) ?? []),
    ],
  }
}
