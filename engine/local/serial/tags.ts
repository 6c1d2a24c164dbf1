/** The first byte of each serialized value. From `SMALL_INTEGER` up, the byte is the number itself. */
export const TAG = {
  null: 0,
  undefined: 1,
  false: 2,
  true: 3,
  integer: 4,
  double: 5,
  latin1: 6,
  utf16: 7,
  long: 8,
  hugeInteger: 9,
  array: 10,
  object: 11,
  map: 12,
  set: 13,
  date: 14,
  sqlDate: 15,
  sqlTimestamp: 16,
  decimal: 17,
  interval: 18,
  row: 19,
  view: 20,
  regExp: 21,
  error: 22,
  repeat: 23,
  part: 24,
} as const

export const SMALL_INTEGER = 32

export const VIEWS = [
  Uint8Array,
  Int8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
] as const

/** Stands in the place of a typed array's number for a `Buffer`. */
export const BUFFER = VIEWS.length
