import { inspect } from 'node:util'
import { runInThisContext } from 'node:vm'
import type { Inventory } from '../../notebook/kernel-messages'
import { DataFrame } from '../api/dataframe'
import { columnsOf } from './tables/cells'
import type { Kernel } from './kernel'
import { HIDDEN_VIEW } from './python/python-object'

const LONGEST_PREVIEW = 200
/** A cluster's database may have thousands of tables, and each one's columns cost a call. */
const MOST_DESCRIBED = 200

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

function tablesOf({ engine }: Kernel): Inventory['tables'] {
  const { rows } = engine.collect(engine.execute({ kind: 'show', what: 'tables' }))
  const listed = rows.filter(([, name]) => !String(name).startsWith(HIDDEN_VIEW))
  const temporaryFirst = listed.toSorted((a, b) => Number(b[2]) - Number(a[2]))
  const described = new Set(temporaryFirst.slice(0, MOST_DESCRIBED))
  return listed.flatMap((row) => {
    const [name, temporary] = [String(row[1]), row[2] === true]
    const columns = () => (described.has(row) ? columnsOf(engine.schema({ kind: 'table', name: [name] })) : [])
    return attempt(() => ({ name, temporary, columns: columns() }))
  })
}

/** A cluster that is away has no tables to list, but the variables are still here. */
export async function inventoryOf(kernel: Kernel): Promise<Inventory> {
  const { variables, engine, python } = kernel
  return {
    tables: attempt(() => tablesOf(kernel)).flat(),
    cached: attempt(() => engine.cluster.cached()).flat(),
    variables: [
      ...[...variables].flatMap((name) => attempt(() => variableOf(name))),
      ...((await python?.variables()) ?? []),
    ],
  }
}
