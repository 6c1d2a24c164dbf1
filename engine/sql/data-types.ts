import { fail, unsupported } from '../plan/errors'
import * as T from '../plan/types'
import { type DataType, type Field } from '../plan/types'
import type { Cursor } from './cursor'

const PLAIN_TYPES: Readonly<Record<string, DataType>> = {
  BOOLEAN: T.BOOLEAN,
  TINYINT: T.TINYINT,
  BYTE: T.TINYINT,
  SMALLINT: T.SMALLINT,
  SHORT: T.SMALLINT,
  INT: T.INT,
  INTEGER: T.INT,
  BIGINT: T.BIGINT,
  LONG: T.BIGINT,
  FLOAT: T.FLOAT,
  REAL: T.FLOAT,
  DOUBLE: T.DOUBLE,
  STRING: T.STRING,
  BINARY: T.BINARY,
  DATE: T.DATE,
  TIMESTAMP: T.TIMESTAMP,
  TIMESTAMP_LTZ: T.TIMESTAMP,
  TIMESTAMP_NTZ: T.TIMESTAMP_NTZ,
  VOID: T.VOID,
}

function decimalType(cursor: Cursor): DataType {
  const { position } = cursor
  const [precision, scale = 0] = cursor.sees('(') ? cursor.inBrackets(() => cursor.list(() => cursor.integer())) : [10]
  if (precision > T.MAX_PRECISION) {
    fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `The precision ${precision} is more than 38.`, position)
  }
  if (scale > precision || precision === 0) {
    fail(
      'UNSUPPORTED_DATATYPE',
      `DECIMAL(${precision},${scale}) has a scale above its precision, or no digits.`,
      position,
    )
  }
  return T.decimal(precision, scale)
}

/** The interval type from one unit to another, if Spark has it. */
export function intervalType(start: string, end: string): T.YearMonth | T.DayTime | undefined {
  const spans = (units: readonly string[]): boolean =>
    units.includes(start) && units.indexOf(end) >= units.indexOf(start)
  if (spans(T.YEAR_MONTH_UNITS)) return { kind: 'yearMonth', start, end } as T.YearMonth
  return spans(T.DAY_TIME_UNITS) ? ({ kind: 'dayTime', start, end } as T.DayTime) : undefined
}

function intervalFields(cursor: Cursor): DataType {
  const start = cursor.takeAny('YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND')?.toLowerCase()
  if (!start) return T.CALENDAR_INTERVAL
  const end = cursor.take('TO') ? cursor.name().toLowerCase() : start
  return intervalType(start, end) ?? cursor.unexpected('a later unit of the same kind of interval')
}

function nestedType(cursor: Cursor, name: string): DataType {
  if (name === 'STRUCT' && cursor.take('<>')) return T.structOf([])
  if (!cursor.take('<')) {
    fail(`INCOMPLETE_TYPE_DEFINITION.${name}`, `${name} needs its inner types, between < and >.`, cursor.position)
  }
  let type: DataType
  if (name === 'ARRAY') type = T.arrayOf(dataType(cursor))
  else if (name === 'MAP') type = T.mapOf(dataType(cursor), (cursor.expect(','), dataType(cursor)))
  else type = T.structOf(cursor.peek().key.startsWith('>') ? [] : cursor.list(fieldDefinition))
  cursor.expectAngle()
  return type
}

export function dataType(cursor: Cursor): DataType {
  const { position } = cursor
  const name = cursor.seesName() ? cursor.name().toUpperCase() : cursor.unexpected('a type')
  if (['ARRAY', 'MAP', 'STRUCT'].includes(name)) return cursor.nested(() => nestedType(cursor, name))
  if (['DECIMAL', 'DEC', 'NUMERIC'].includes(name)) return decimalType(cursor)
  if (name === 'INTERVAL') return intervalFields(cursor)
  if (['CHAR', 'CHARACTER', 'VARCHAR'].includes(name)) {
    if (!cursor.sees('(')) fail('DATATYPE_MISSING_SIZE', `${name} needs a length, as in ${name}(10).`, position)
    cursor.inBrackets(() => cursor.integer())
    return T.STRING
  }
  if (name === 'VARIANT' || name === 'TIME') unsupported(`the ${name} type`, position)
  if (cursor.sees('COLLATE')) unsupported('collations', cursor.position)
  if (Object.hasOwn(PLAIN_TYPES, name) && !cursor.sees('(')) return PLAIN_TYPES[name]
  return fail('UNSUPPORTED_DATATYPE', `Spark has no type "${name}"${cursor.sees('(') ? ' with a size' : ''}.`, position)
}

/** `name type [NOT NULL] [COMMENT '…']` */
export function fieldDefinition(cursor: Cursor): Field {
  const name = cursor.name()
  cursor.take(':')
  const type = dataType(cursor)
  const nullable = !cursor.take('NOT', 'NULL')
  if (cursor.take('COMMENT')) cursor.string()
  if (cursor.seesAny('DEFAULT', 'GENERATED')) unsupported('default and generated columns', cursor.position)
  return T.field(name, type, nullable)
}
