import { fail, MAX_NESTING, tooDeep } from './errors'
import { Decimal, Interval, SqlDate, SqlTimestamp } from './public-values'
import { type Cell, Row } from './row'
import * as T from './types'
import { type DataType, type Field } from './types'

const WIDTH: readonly DataType['kind'][] = ['tinyint', 'smallint', 'int', 'bigint', 'decimal', 'float', 'double']
const WIDE_DECIMAL = T.decimal(38, 18)

function mergeFields(a: readonly Field[], b: readonly Field[]): Field[] {
  const merged = new Map(a.map((known) => [known.name, known]))
  for (const next of b) {
    const known = merged.get(next.name)
    merged.set(next.name, known ? T.field(next.name, merge(known.type, next.type, next.name)) : next)
  }
  return [...merged.values()]
}

function merge(a: DataType, b: DataType, name: string): DataType {
  if (a === b || b.kind === 'void') return a
  if (a.kind === 'void') return b
  if (a.kind === 'array' && b.kind === 'array') return T.arrayOf(merge(a.element, b.element, name))
  if (a.kind === 'map' && b.kind === 'map') return T.mapOf(merge(a.key, b.key, name), merge(a.value, b.value, name))
  if (a.kind === 'struct' && b.kind === 'struct') return T.structOf(mergeFields(a.fields, b.fields))
  if (T.sameType(a, b)) return a
  if (T.isNumeric(a) && T.isNumeric(b)) {
    const wider = WIDTH.indexOf(a.kind) > WIDTH.indexOf(b.kind) ? a : b
    return wider.kind === 'decimal' ? WIDE_DECIMAL : wider
  }
  return fail(
    'CANNOT_MERGE_TYPE',
    `\`${name}\` holds both ${T.typeSql(a)} and ${T.typeSql(b)} values. Give it values of one type.`,
  )
}

/** The type that holds all of these values. */
function typeOfAll(cells: Iterable<Cell>, name: string, depth: number): DataType {
  let type = T.VOID
  for (const cell of cells) type = merge(type, typeOfCell(cell, name, depth), name)
  return type
}

function typeOfObject(cell: object, name: string, depth: number): DataType {
  if (depth > MAX_NESTING) tooDeep(`The value of \`${name}\``)
  if (cell instanceof Decimal) return WIDE_DECIMAL
  if (cell instanceof SqlDate) return T.DATE
  if (cell instanceof Date) return cell instanceof SqlTimestamp && !cell.zone ? T.TIMESTAMP_NTZ : T.TIMESTAMP
  if (cell instanceof Interval) return cell.type
  if (cell instanceof Uint8Array) return T.BINARY
  if (cell instanceof Row) return T.structOf(Row.fieldsOf(cell))
  if (cell instanceof Map) return T.mapOf(typeOfAll(cell.keys(), name, depth), typeOfAll(cell.values(), name, depth))
  if (Symbol.iterator in cell) return T.arrayOf(typeOfAll(cell as Iterable<Cell>, name, depth))
  return T.structOf(Object.entries(cell).map(([key, inner]) => T.field(key, typeOfCell(inner, key, depth))))
}

/** The Spark type of a paragraph's value. A whole number is an `int`, or a `bigint` past 32 bits. */
export function typeOfCell(cell: Cell, name = 'value', depth = 0): DataType {
  if (cell === null || cell === undefined) return T.VOID
  switch (typeof cell) {
    case 'boolean':
      return T.BOOLEAN
    case 'string':
      return T.STRING
    case 'bigint':
      return BigInt.asIntN(64, cell) === cell ? T.BIGINT : T.decimal(38, 0)
    case 'number':
      return (cell | 0) === cell ? T.INT : Number.isSafeInteger(cell) ? T.BIGINT : T.DOUBLE
    case 'object':
      return typeOfObject(cell, name, depth + 1)
    default:
      return fail('CANNOT_INFER_TYPE_FOR_FIELD', `\`${name}\` holds a ${typeof cell}, which has no Spark type.`)
  }
}

/** The columns of rows that are arrays (`_1`, `_2`, …), objects, `Row`s or single values (`value`). */
export function inferFields(rows: readonly Cell[]): readonly Field[] {
  if (rows.length === 0) fail('CANNOT_INFER_EMPTY_SCHEMA', 'There are no rows to infer a schema from. Give a schema.')
  if (!rows.every(Array.isArray)) {
    const type = typeOfAll(rows, 'value', 0)
    return type.kind === 'struct' ? type.fields : [T.field('value', type)]
  }
  const types: DataType[] = rows[0].map(() => T.VOID)
  for (const row of rows) {
    if (row.length !== types.length) {
      fail('FIELD_STRUCT_LENGTH_MISMATCH', `One row has ${types.length} values, and another has ${row.length}.`)
    }
    row.forEach((cell, i) => (types[i] = merge(types[i], typeOfCell(cell, `_${i + 1}`), `_${i + 1}`)))
  }
  return types.map((type, i) => T.field(`_${i + 1}`, type))
}
