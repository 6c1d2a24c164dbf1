/** Which casts Spark allows, and which of them can give NULL. */
import { fail } from '../../plan/errors'
import type { CastMode, Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import { asDecimal } from '../core/widening'

function nestedAllows(from: DataType, to: DataType, allows: (from: DataType, to: DataType) => boolean): boolean {
  if (from.kind === 'array' && to.kind === 'array') return allows(from.element, to.element)
  if (from.kind === 'map' && to.kind === 'map') return allows(from.key, to.key) && allows(from.value, to.value)
  if (from.kind !== 'struct' || to.kind !== 'struct' || from.fields.length !== to.fields.length) return false
  return from.fields.every(({ type }, i) => allows(type, to.fields[i].type))
}

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void' || to.kind === 'string') return true
  if (T.isNested(from) || T.isNested(to)) return nestedAllows(from, to, (a, b) => canCast(a, b, mode))
  if (from.kind === to.kind) return true
  if (to.kind === 'void') return false
  if (from.kind === 'string' || (T.isDatetime(from) && T.isDatetime(to))) return true
  const between = (a: (type: DataType) => boolean, b: (type: DataType) => boolean): boolean =>
    (a(from) && b(to)) || (a(to) && b(from))
  const isExact = (type: DataType): boolean => T.isNumeric(type) && !T.isFloating(type)
  const takesNumbers = (type: DataType): boolean => T.isNumeric(type) || ['boolean', 'timestamp'].includes(type.kind)
  if (between(T.isNumeric, takesNumbers) || between(isExact, T.isAnsiInterval)) return true
  if (mode !== 'legacy') return false
  if (from.kind === 'date') return takesNumbers(to)
  return (takesNumbers(from) && takesNumbers(to)) || (T.isIntegral(from) && to.kind === 'binary')
}

/** The casts that INSERT makes by itself. */
export function canStore(from: DataType, to: DataType): boolean {
  if (from.kind === 'void') return true
  if (T.isNested(from) || T.isNested(to)) return nestedAllows(from, to, canStore)
  if (from.kind === to.kind || to.kind === 'string') return true
  return (T.isNumeric(from) && T.isNumeric(to)) || (T.isDatetime(from) && T.isDatetime(to))
}

/** Whether every value of one numeric type is in the range of another. */
export function holdsRange(from: DataType, to: DataType): boolean {
  if (T.isFloating(to)) return true
  if (T.isFloating(from)) return false
  if (T.isIntegral(from) && T.isIntegral(to)) return T.bitsOf(to) >= T.bitsOf(from)
  const [a, b] = [asDecimal(from), asDecimal(to)]
  const spare = b.precision - b.scale - (a.precision - a.scale)
  if (T.isIntegral(to)) return spare > (to.kind === 'bigint' ? 1 : 0)
  // Rounding can carry into one more digit.
  return spare >= (b.scale < a.scale ? 1 : 0)
}

function makesNull(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void') return true
  if (T.sameType(from, to) || to.kind === 'string' || T.isNested(from)) return false
  if (from.kind === 'string') return to.kind !== 'binary'
  if (from.kind === 'decimal' && T.isIntegral(to)) return true
  if (T.isIntegral(from) && to.kind === 'timestamp') return false
  if (from.kind === 'timestamp' && to.kind === 'bigint') return false
  if (T.isNumeric(from) && T.isNumeric(to)) {
    return !holdsRange(from, to) && (mode === 'try' || !T.isIntegral(from) || !T.isIntegral(to))
  }
  return mode === 'try' || to.kind === 'decimal' || T.isDatetime(from) !== T.isDatetime(to)
}

export function castTo(child: Typed, type: DataType, mode: CastMode, implicit: boolean): Typed {
  if (implicit && T.typeName(child.type) === T.typeName(type)) return child
  if (!canCast(child.type, type, mode)) {
    const withAnsiOff = canCast(child.type, type, 'legacy')
    const advice = withAnsiOff && mode === 'ansi' ? ' with ANSI mode on' : ''
    fail(
      `DATATYPE_MISMATCH.${advice ? 'CAST_WITH_CONF_SUGGESTION' : 'CAST_WITHOUT_SUGGESTION'}`,
      `Spark cannot cast ${T.typeSql(child.type)} to ${T.typeSql(type)}${advice}.`,
    )
  }
  return { kind: 'cast', child, type, mode, implicit, nullable: child.nullable || makesNull(child.type, type, mode) }
}
