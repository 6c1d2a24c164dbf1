// The values of `z.put` and `z.get` on their way between TypeScript and Python. shared_values.py has the other end.
import { DataFrame } from '../../api/dataframe'
import { Decimal, SqlDate, SqlTimestamp } from '../../plan/public-values'
import { Row } from '../../plan/row'
import type { Kernel } from '../kernel'
import { HIDDEN_VIEW, PythonObject } from './python-object'

type Spelled = 'integer' | 'float' | 'decimal' | 'bytes' | 'date' | 'instant' | 'clock' | 'plan' | 'view' | 'python'

export type Packed =
  | null
  | boolean
  | number
  | string
  | Packed[]
  | { kind: 'object' | 'map' | 'row'; entries: [Packed, Packed][] }
  | { kind: Spelled; text: string }

const views = new WeakMap<DataFrame<unknown>, string>()
let viewCount = 0

export function frameOfPlan(base64: string, { spark, engine }: Kernel): DataFrame {
  return new DataFrame(spark, engine.adoptPlan(Buffer.from(base64, 'base64')))
}

export function pack(value: unknown): Packed {
  const entries = (pairs: Iterable<readonly [unknown, unknown]>): [Packed, Packed][] =>
    Array.from(pairs, ([key, item]) => [pack(key), pack(item)])
  if (value === null || value === undefined) return null
  if (typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value === 'number') return Number.isFinite(value) ? value : { kind: 'float', text: String(value) }
  if (typeof value === 'bigint') return { kind: 'integer', text: String(value) }
  if (value instanceof Decimal) return { kind: 'decimal', text: String(value) }
  if (value instanceof SqlDate) return { kind: 'date', text: String(value.days) }
  if (value instanceof SqlTimestamp) return { kind: value.zone ? 'instant' : 'clock', text: String(value.micros) }
  if (value instanceof Date) return { kind: 'instant', text: String(BigInt(value.getTime()) * 1000n) }
  if (value instanceof Uint8Array) return { kind: 'bytes', text: Buffer.from(value).toString('base64') }
  if (value instanceof DataFrame) return { kind: 'view', text: viewOf(value) }
  if (value instanceof Row)
    return { kind: 'row', entries: entries(Row.fieldsOf(value).map(({ name }, at) => [name, value.get(at)])) }
  if (value instanceof Map) return { kind: 'map', entries: entries(value) }
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, pack)
  if ([Object.prototype, null].includes(Object.getPrototypeOf(value)))
    return { kind: 'object', entries: entries(Object.entries(value)) }
  throw new TypeError(`A ${value.constructor.name} of TypeScript cannot go to Python. Put plain data or a DataFrame.`)
}

export function unpack(packed: Packed, kernel: Kernel): unknown {
  if (packed === null || typeof packed !== 'object') return packed
  if (Array.isArray(packed)) return packed.map((item) => unpack(item, kernel))
  if ('entries' in packed) {
    const entries = packed.entries.map(([key, value]) => [unpack(key, kernel), unpack(value, kernel)] as const)
    return packed.kind === 'map' ? new Map(entries) : Object.fromEntries(entries)
  }
  const { text } = packed
  switch (packed.kind) {
    case 'integer':
      return BigInt(text)
    case 'float':
      return Number(text)
    case 'decimal':
      return Decimal.of(text)
    case 'bytes':
      return new Uint8Array(Buffer.from(text, 'base64'))
    case 'date':
      return SqlDate.ofDays(Number(text))
    case 'instant':
      return new SqlTimestamp(BigInt(text), kernel.spark.conf.get('spark.sql.session.timeZone'))
    case 'clock':
      return new SqlTimestamp(BigInt(text))
    case 'plan':
      return frameOfPlan(text, kernel)
    case 'view':
      return kernel.spark.table(text)
    case 'python':
      return new PythonObject(text)
  }
}

/** A plan may hold closures, which no message can carry, so Python reaches it by a name. */
function viewOf(frame: DataFrame<unknown>): string {
  const name = views.get(frame) ?? `${HIDDEN_VIEW}${++viewCount}`
  frame.createOrReplaceTempView(name)
  views.set(frame, name)
  return name
}
