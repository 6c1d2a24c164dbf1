import { MICROS_PER_SECOND } from '../../plan/calendar'
import { MAX_NESTING, orNull } from '../../plan/errors'
import { typeFromJson } from '../../plan/schema-json'
import { timeZone, toInstant } from '../../plan/time-zone'
import * as T from '../../plan/types'
import type { DataType } from '../../plan/types'
import { corrupt } from './bytes'
import { encodeMessage, type Message } from './protobuf'

/** In the order of their numbers in a file. */
const KINDS =
  'boolean tinyint smallint int bigint float double string binary timestamp array map struct union decimal date varchar char instant'.split(
    ' ',
  )

export const STREAM = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 }

/** Where Spark notes a type that ORC holds as a plain number. */
const SPARK_TYPE = 'spark.sql.catalyst.type'

/** A column of a file, at any depth. */
export interface OrcColumn {
  readonly id: number
  readonly kind: string
  readonly type: DataType
  readonly children: readonly OrcColumn[]
}

/** ORC counts seconds from the start of 2015 in the writer's zone. */
export const epochIn = (zone: string): bigint => toInstant(1_420_070_400n * MICROS_PER_SECOND, timeZone(zone))

function sparkTypeOf(kind: string, message: Message, children: readonly OrcColumn[]): DataType {
  const [first, second] = children.map(({ type }) => type)
  const noted = message
    .messages(7)
    .find((attribute) => attribute.texts(1)[0] === SPARK_TYPE)
    ?.texts(2)[0]
  switch (kind) {
    case 'array':
      return children.length === 1 ? T.arrayOf(first) : corrupt('a list has no element type')
    case 'map':
      return children.length === 2 ? T.mapOf(first, second) : corrupt('a map has no key or value type')
    case 'struct': {
      const names = message.texts(3)
      return T.structOf(children.map(({ type }, i) => T.field(names[i] ?? corrupt('a field has no name'), type)))
    }
    case 'union':
      throw new Error('it has a column of a union type, which Spark has no type for')
    case 'decimal': {
      const [precision, scale] =
        message.number(5) === 0 ? [T.MAX_PRECISION, 10] : [message.number(5), message.number(6)]
      return precision <= T.MAX_PRECISION && scale <= precision
        ? T.decimal(precision, scale)
        : corrupt('a decimal has too many digits')
    }
    case 'varchar':
    case 'char':
      return T.STRING
    case 'instant':
      return T.TIMESTAMP
    default: {
      const type = orNull(() => typeFromJson(noted ?? ''))
      return type && STORED_AS[type.kind] === kind ? type : ({ kind } as DataType)
    }
  }
}

/** A footer lists the types with each parent before its children. */
export function readColumns(types: readonly Message[]): OrcColumn {
  let next = 0
  const read = (id: number, depth: number): OrcColumn => {
    if (id !== next++ || id >= types.length || depth > MAX_NESTING) corrupt('its types are out of order')
    const kind = KINDS[types[id].number(1)] ?? corrupt('a type is unknown')
    const children = types[id].numbers(2).map((child) => read(child, depth + 1))
    return { id, kind, children, type: sparkTypeOf(kind, types[id], children) }
  }
  const root = read(0, 0)
  return root.kind === 'struct' ? root : corrupt('its rows are not structs')
}

const STORED_AS: Partial<Record<DataType['kind'], string>> = {
  timestamp_ntz: 'bigint',
  dayTime: 'bigint',
  yearMonth: 'int',
}

/** The columns for a type, in the order of their ids. */
export function columnsFor(root: DataType): OrcColumn[] {
  const all: OrcColumn[] = []
  const add = (type: DataType): OrcColumn => {
    const children: OrcColumn[] = []
    const column = { id: all.length, kind: STORED_AS[type.kind] ?? type.kind, type, children }
    all.push(column)
    const inner =
      type.kind === 'array'
        ? [type.element]
        : type.kind === 'map'
          ? [type.key, type.value]
          : type.kind === 'struct'
            ? type.fields.map((field) => field.type)
            : []
    children.push(...inner.map(add))
    return column
  }
  add(root)
  return all
}

export function typeMessage({ kind, type, children }: OrcColumn): Uint8Array {
  return encodeMessage({
    1: KINDS.indexOf(kind),
    2: children.map(({ id }) => id),
    3: type.kind === 'struct' ? type.fields.map(({ name }) => name) : [],
    5: type.kind === 'decimal' ? type.precision : undefined,
    6: type.kind === 'decimal' ? type.scale : undefined,
    7: kind === type.kind ? undefined : encodeMessage({ 1: SPARK_TYPE, 2: T.typeName(type) }),
  })
}
