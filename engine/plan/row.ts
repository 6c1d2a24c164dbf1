import { fail } from './errors'
import { formatDouble, formatValue, shortestFloat } from './format-value'
import { INSPECT, type Vector } from './public-values'
import type { DataType, Field } from './types'

// A row's type is known only when its query has been analysed, so its values cannot be typed more closely.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Cell = any

const VALUES = Symbol('values')
const FIELDS = Symbol('fields')

function spell(value: Cell, type: DataType): string {
  if (value === null) return 'null'
  switch (type.kind) {
    case 'double':
      return formatDouble(value)
    case 'float':
      return formatDouble(shortestFloat(value))
    case 'binary':
      return formatValue(value, type, 'UTC', 'show')
    case 'array':
      return `[${value.map((element: Cell) => spell(element, type.element)).join(', ')}]`
    case 'map':
      return `{${[...value].map(([k, v]) => `${spell(k, type.key)} -> ${spell(v, type.value)}`).join(', ')}}`
    case 'struct': {
      const { size, indices, values } = value as Vector
      return type.vector ? formatValue([size, indices, values], type, 'UTC') : String(value)
    }
    default:
      return String(value)
  }
}

/** One row. Read a column as `row.name`, `row.get('name')` or `row.get(0)`. */
export class Row {
  [column: string]: Cell
  private readonly [VALUES]: readonly Cell[]
  declare private readonly [FIELDS]: readonly Field[]

  constructor(values: readonly Cell[]) {
    this[VALUES] = values
  }

  static valuesOf(row: Row): readonly Cell[] {
    return row[VALUES]
  }

  static fieldsOf(row: Row): readonly Field[] {
    return row[FIELDS]
  }

  /** The number of columns. */
  get length(): number {
    return this[VALUES].length
  }

  /** The value of a column, by its place from 0 or by its name. */
  get(column: number | string): Cell {
    const place = typeof column === 'string' ? this.fieldIndex(column) : column
    if (!(place in this[VALUES]))
      throw new RangeError(`The row has no column ${column}: it has ${this[VALUES].length}.`)
    return this[VALUES][place]
  }

  /** The same as `get`. */
  getAs<T = Cell>(column: number | string): T {
    return this.get(column)
  }

  isNullAt(column: number | string): boolean {
    return this.get(column) === null
  }

  /** The place of the column with this name. */
  fieldIndex(name: string): number {
    const place = this[FIELDS].findLastIndex((field) => field.name === name)
    const names = (): string => this[FIELDS].map((field) => `\`${field.name}\``).join(', ')
    return place >= 0 ? place : fail('FIELD_NOT_FOUND', `The row has no field \`${name}\`. It has ${names()}.`)
  }

  /** The values, in order. */
  toSeq(): Cell[] {
    return [...this[VALUES]]
  }

  /** The values, joined by `separator`. */
  mkString(separator = ''): string {
    return this[VALUES].map((value, i) => spell(value, this[FIELDS][i].type)).join(separator)
  }

  /** The row as a plain object. */
  toJSON(): Record<string, Cell> {
    return Object.fromEntries(this[FIELDS].map(({ name }, i) => [name, this[VALUES][i]]))
  }

  toString(): string {
    return `[${this.mkString(',')}]`
  }

  [Symbol.iterator](): Iterator<Cell> {
    return this[VALUES][Symbol.iterator]()
  }

  [INSPECT](): Record<string, Cell> {
    return this.toJSON()
  }
}

/**
 * Makes rows that have these fields. Each column is an own property, so that spreading a row works, unless its name
 * would hide one of the row's methods.
 */
export function rowMaker(fields: readonly Field[]): (values: readonly Cell[]) => Row {
  class Shaped extends Row {}
  Object.defineProperty(Shaped, 'name', { value: 'Row' })
  Object.defineProperty(Shaped.prototype, FIELDS, { value: fields })
  if (fields.some(({ name }) => name === 'length')) {
    Object.defineProperty(Shaped.prototype, 'length', { writable: true })
  }
  const isFree = (name: string): boolean => name === 'length' || !(name in Row.prototype)
  const places = fields.flatMap(({ name }, place) => (isFree(name) ? [place] : []))
  const names = fields.map(({ name }) => name)
  return (values) => {
    const row = new Shaped(values)
    for (const place of places) row[names[place]] = values[place]
    return row
  }
}
