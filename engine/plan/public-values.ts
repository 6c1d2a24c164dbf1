import { floorDiv, floorMod } from './calendar'
import { decimalToNumber, formatDecimal, parseScaled } from './decimal-math'
import { formatDate, formatValue } from './format-value'
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from './types'
import type { Value } from './value'

/** The key under which Node's console finds how to print a value. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom')

/** An exact decimal number. `String(d)` keeps every digit, and arithmetic on it uses the nearest `number`. */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {}

  /** The decimal that text such as `'12.50'` spells. */
  static of(text: string | number | bigint): Decimal {
    const parsed = parseScaled(String(text))
    if (!parsed) throw new RangeError(`'${text}' is not a decimal number.`)
    return new Decimal(parsed.unscaled, parsed.scale)
  }

  toString(): string {
    return formatDecimal(this.unscaled, this.scale)
  }

  valueOf(): number {
    return decimalToNumber(this.unscaled, this.scale)
  }

  toJSON(): string {
    return this.toString()
  }

  [INSPECT](): string {
    return this.toString()
  }
}

/** A value of Spark's `date` type: a `Date` at midnight UTC of that day. */
export class SqlDate extends Date {
  static ofDays(days: number): SqlDate {
    return new SqlDate(days * 86_400_000)
  }

  get days(): number {
    return Math.floor(this.getTime() / 86_400_000)
  }

  override toString(): string {
    return formatDate(this.days)
  }

  [INSPECT](): string {
    return this.toString()
  }
}

/** A `Date` that also carries microseconds. With no zone it is a `timestamp_ntz`, whose fields are its UTC ones. */
export class SqlTimestamp extends Date {
  readonly microsOfMilli: number

  constructor(
    micros: bigint,
    readonly zone?: string,
  ) {
    super(Number(floorDiv(micros, 1000n)))
    this.microsOfMilli = Number(floorMod(micros, 1000n))
  }

  /** Microseconds since 1970. */
  get micros(): bigint {
    return BigInt(this.getTime()) * 1000n + BigInt(this.microsOfMilli)
  }

  override toString(): string {
    return formatValue(this.micros, this.zone ? TIMESTAMP : TIMESTAMP_NTZ, this.zone ?? 'UTC')
  }

  [INSPECT](): string {
    return this.toString()
  }
}

/** An interval of any of Spark's three kinds. `value` is its months, its microseconds, or `[months, days, micros]`. */
export class Interval {
  constructor(
    readonly type: DataType,
    readonly value: Value,
  ) {}

  toString(): string {
    return formatValue(this.value, this.type, 'UTC')
  }

  toJSON(): string {
    return this.toString()
  }

  [INSPECT](): string {
    return this.toString()
  }
}

/** A vector of Spark ML. A dense one has no `indices`. */
export interface Vector {
  readonly size: number
  readonly indices: readonly number[] | null
  readonly values: readonly number[]
}
