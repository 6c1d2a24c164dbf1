/** The engine's types as Spark Connect's, and back. */
import { fail } from '../../plan/errors'
import * as T from '../../plan/types'
import type { AtomicKind, DataType, Field } from '../../plan/types'
import type { Decoded, Message } from './messages'
import { STORED_VECTOR, VECTOR_CLASSES } from './vectors'

const ATOMIC = {
  void: 'null',
  boolean: 'boolean',
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  float: 'float',
  double: 'double',
  string: 'string',
  binary: 'binary',
  date: 'date',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestampNtz',
  interval: 'calendarInterval',
} as const satisfies Record<AtomicKind, keyof Message<'DataType'>>

export function typeToMessage(type: DataType): Message<'DataType'> {
  switch (type.kind) {
    case 'string':
      return { string: { collation: 'UTF8_BINARY' } }
    case 'decimal':
      return { decimal: { precision: type.precision, scale: type.scale } }
    case 'yearMonth': {
      const [startField, endField] = [type.start, type.end].map((unit) => T.YEAR_MONTH_UNITS.indexOf(unit))
      return { yearMonthInterval: { startField, endField } }
    }
    case 'dayTime': {
      const [startField, endField] = [type.start, type.end].map((unit) => T.DAY_TIME_UNITS.indexOf(unit))
      return { dayTimeInterval: { startField, endField } }
    }
    case 'array':
      return { array: { elementType: typeToMessage(type.element), containsNull: type.containsNull } }
    case 'map': {
      const { key, value, valueContainsNull } = type
      return { map: { keyType: typeToMessage(key), valueType: typeToMessage(value), valueContainsNull } }
    }
    case 'struct':
      if (!type.vector) return fieldsToMessage(type.fields)
      return { udt: { type: 'udt', ...VECTOR_CLASSES, sqlType: typeToMessage(STORED_VECTOR) } }
    default:
      return { [ATOMIC[type.kind]]: {} }
  }
}

export function fieldsToMessage(fields: readonly Field[]): Message<'DataType'> {
  return {
    struct: { fields: fields.map(({ name, type, nullable }) => ({ name, dataType: typeToMessage(type), nullable })) },
  }
}

const refuse = (what: string): never => fail('UNSUPPORTED_DATATYPE', `Gondola does not support ${what}.`)

/** Reads a type that was sent as DDL text. */
export type ParseType = (ddl: string) => DataType

/** CHAR and VARCHAR read as STRING, and a field's metadata is dropped. */
export function typeFromMessage(message: Decoded<'DataType'> | undefined, parse?: ParseType): DataType {
  if (!message) return refuse('a missing type')
  const { string, decimal, yearMonthInterval, dayTimeInterval, array, map, struct, udt, unparsed } = message
  if (string?.collation && string.collation !== 'UTF8_BINARY') return refuse(`the collation ${string.collation}`)
  if (message.char || message.varChar) return T.STRING
  if (decimal) return T.decimal(decimal.precision ?? 10, decimal.scale ?? 0)
  if (yearMonthInterval) {
    const { startField, endField = startField ?? 1 } = yearMonthInterval
    return { kind: 'yearMonth', start: T.YEAR_MONTH_UNITS[startField ?? 0], end: T.YEAR_MONTH_UNITS[endField] }
  }
  if (dayTimeInterval) {
    const { startField, endField = startField ?? 3 } = dayTimeInterval
    return { kind: 'dayTime', start: T.DAY_TIME_UNITS[startField ?? 0], end: T.DAY_TIME_UNITS[endField] }
  }
  if (array) return T.arrayOf(typeFromMessage(array.elementType, parse), array.containsNull)
  if (map)
    return T.mapOf(typeFromMessage(map.keyType, parse), typeFromMessage(map.valueType, parse), map.valueContainsNull)
  if (struct)
    return T.structOf(struct.fields.map((one) => T.field(one.name, typeFromMessage(one.dataType, parse), one.nullable)))
  if (udt?.jvmClass === VECTOR_CLASSES.jvmClass) return T.VECTOR
  if (udt) return refuse(`the user-defined type ${udt.pythonClass ?? udt.jvmClass}`)
  if (unparsed && parse) return parse(unparsed.dataTypeString)
  const kind = (Object.keys(ATOMIC) as AtomicKind[]).find((kind) => message[ATOMIC[kind]])
  return kind ? { kind } : refuse(message.variant ? 'the type VARIANT' : 'a type that Spark 4.0 does not have')
}

export function fieldsFromMessage(message: Decoded<'DataType'> | undefined, parse?: ParseType): readonly Field[] {
  const type = typeFromMessage(message, parse)
  return type.kind === 'struct' ? type.fields : fail('INVALID_SCHEMA', `A schema is a struct, not ${T.typeSql(type)}.`)
}
