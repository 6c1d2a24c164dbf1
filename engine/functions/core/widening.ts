/** The common type of values that stand together: in a UNION, a CASE, an array or a comparison. */
import * as T from '../../plan/types'
import { type DataType, type Decimals } from '../../plan/types'
import type { BindSite } from './entry'

const NUMERIC_ORDER = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double']
const DATETIME_ORDER = ['date', 'timestamp_ntz', 'timestamp']
const INTEGRAL_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 }

/** The decimal that holds every value of a decimal or integral type. */
export function asDecimal(type: DataType): Decimals {
  return type.kind === 'decimal' ? type : T.decimal(INTEGRAL_DIGITS[type.kind], 0)
}

export function boundedDecimal(precision: number, scale: number): Decimals {
  return T.decimal(Math.min(precision, T.MAX_PRECISION), Math.min(scale, T.MAX_PRECISION))
}

function widerDecimal(a: Decimals, b: Decimals): Decimals {
  const scale = Math.max(a.scale, b.scale)
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale)
  // Past 38 digits, those after the point give way.
  return boundedDecimal(whole + scale, Math.min(scale, Math.max(0, T.MAX_PRECISION - whole)))
}

function widerNumeric(a: DataType, b: DataType, ansi: boolean): DataType {
  if (a.kind === 'decimal' || b.kind === 'decimal') {
    return T.isFloating(a) || T.isFloating(b) ? T.DOUBLE : widerDecimal(asDecimal(a), asDecimal(b))
  }
  const wider = NUMERIC_ORDER.indexOf(a.kind) > NUMERIC_ORDER.indexOf(b.kind) ? a : b
  return ansi && wider.kind === 'float' ? T.DOUBLE : wider
}

function widerInterval<I extends T.YearMonth | T.DayTime>(a: I, b: I): I {
  const units: readonly string[] = [...T.YEAR_MONTH_UNITS, ...T.DAY_TIME_UNITS]
  const spanned = units.filter((unit) => [a.start, a.end, b.start, b.end].includes(unit as I['start']))
  return { ...a, start: spanned[0], end: spanned.at(-1) }
}

function withString(other: DataType, ansi: boolean): DataType | undefined {
  if (T.isNested(other) || other.kind === 'interval') return undefined
  if (!ansi) return other.kind === 'binary' || other.kind === 'boolean' ? undefined : T.STRING
  if (T.isNumeric(other)) return T.isIntegral(other) ? T.BIGINT : T.DOUBLE
  return T.isAnsiInterval(other) ? undefined : other
}

type Strings = 'promote' | 'refuse'

function widerNested(a: DataType, b: DataType, ansi: boolean, strings: Strings): DataType | undefined {
  const inner = (x: DataType, y: DataType): DataType | undefined => widerType(x, y, ansi, strings)
  if (a.kind === 'array' && b.kind === 'array') {
    const element = inner(a.element, b.element)
    return element && T.arrayOf(element, a.containsNull || b.containsNull)
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [inner(a.key, b.key), inner(a.value, b.value)]
    return key && value && T.mapOf(key, value, a.valueContainsNull || b.valueContainsNull)
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.fields.length !== b.fields.length) return undefined
  const fields = a.fields.map(({ name, type, nullable }, i) => {
    const other = b.fields[i]
    const wider = name.toLowerCase() === other.name.toLowerCase() ? inner(type, other.type) : undefined
    return wider && T.field(name, wider, nullable || other.nullable)
  })
  return fields.every((one) => one !== undefined) ? { ...a, fields } : undefined
}

export function widerType(a: DataType, b: DataType, ansi: boolean, strings: Strings = 'promote'): DataType | undefined {
  if (a === b || b.kind === 'void') return a
  if (a.kind === 'void') return b
  if (T.isNested(a)) return widerNested(a, b, ansi, strings)
  if (T.sameType(a, b)) return a
  if (T.isNumeric(a) && T.isNumeric(b)) return widerNumeric(a, b, ansi)
  if (T.isDatetime(a) && T.isDatetime(b)) return DATETIME_ORDER.indexOf(a.kind) > DATETIME_ORDER.indexOf(b.kind) ? a : b
  if (a.kind === b.kind && T.isAnsiInterval(a)) return widerInterval(a as T.DayTime, b as T.DayTime)
  if (strings === 'refuse') return undefined
  return a.kind === 'string' ? withString(b, ansi) : b.kind === 'string' ? withString(a, ansi) : undefined
}

export function commonType(
  types: readonly DataType[],
  ansi: boolean,
  strings: Strings = 'promote',
): DataType | undefined {
  // With ANSI off, strings go first, so that types with nothing else in common can all become strings.
  const isString = (type: DataType): boolean => !ansi && type.kind === 'string'
  const ordered = [...types.filter(isString), ...types.filter((type) => !isString(type))]
  return ordered.reduce<DataType | undefined>((found, type) => found && widerType(found, type, ansi, strings), T.VOID)
}

/** The same but for the names of struct fields. */
export function sameShape(a: DataType, b: DataType): boolean {
  if (a.kind === 'array' && b.kind === 'array') return sameShape(a.element, b.element)
  if (a.kind === 'map' && b.kind === 'map') return sameShape(a.key, b.key) && sameShape(a.value, b.value)
  if (a.kind !== 'struct' || b.kind !== 'struct') return T.sameType(a, b)
  return a.fields.length === b.fields.length && a.fields.every(({ type }, i) => sameShape(type, b.fields[i].type))
}

export const listTypes = (types: readonly DataType[]): string => [...new Set(types.map(T.typeSql))].join(' and ')

/** The common type of a function's arguments, or its error. */
export function requireCommon(site: BindSite, types = site.types, strings: Strings = 'promote'): DataType {
  return (
    commonType(types, site.ansi, strings) ??
    site.mismatch('DATA_DIFF_TYPES', `${listTypes(types)} have no common type. Cast them to one.`)
  )
}

export function allToCommon(site: BindSite): DataType[] {
  const type = requireCommon(site)
  return site.types.map(() => type)
}

export function requireOrderable(site: BindSite, type: DataType): DataType {
  return T.isOrderable(type) ? type : site.mismatch('INVALID_ORDERING_TYPE', `${T.typeSql(type)} values have no order.`)
}
