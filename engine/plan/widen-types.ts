import * as T from './types'
import type { DataType, Decimals } from './types'

function asDecimal(type: DataType): Decimals {
  return type.kind === 'decimal' ? type : T.decimal(type.kind === 'int' ? 10 : 20, 0)
}

/** The type that inference gives a column of a file which holds plain values of both types. */
export function widerInferredType(a: DataType, b: DataType): DataType {
  if (a === b || b.kind === 'void') return a
  if (a.kind === 'void') return b
  if (T.isNumeric(a) && T.isNumeric(b)) {
    if (a.kind === 'double' || b.kind === 'double') return T.DOUBLE
    if (a.kind !== 'decimal' && b.kind !== 'decimal') return a.kind === b.kind ? a : T.BIGINT
    const [x, y] = [asDecimal(a), asDecimal(b)]
    const scale = Math.max(x.scale, y.scale)
    const precision = Math.max(x.precision - x.scale, y.precision - y.scale) + scale
    return precision > T.MAX_PRECISION ? T.DOUBLE : T.decimal(precision, scale)
  }
  if (a.kind === b.kind) return a
  return T.isDatetime(a) && T.isDatetime(b) ? T.TIMESTAMP : T.STRING
}
