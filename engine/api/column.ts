import { aliased, call, constant, textConstant } from '../plan/build-expression'
import { fromPublic } from '../plan/convert-values'
import { digitsOf, rescale } from '../plan/decimal-math'
import { fail, MAX_NESTING, tooDeep } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { typeOfCell } from '../plan/infer-types'
import { printExpression } from '../plan/print-relation'
import { Decimal, INSPECT, type Interval } from '../plan/public-values'
import { decimal } from '../plan/types'
import type { StructType } from './struct-type'
import type { WindowSpec } from './window'

/** A JavaScript value that can stand in a query. */
export type Literal =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Decimal
  | Interval
  | Uint8Array
  | readonly Literal[]
  | ReadonlyMap<Literal, Literal>

/** A column, or a value. A string is text. */
export type ColumnOrValue = Column | Literal

/** A column, or its name. */
export type ColumnOrName = Column | string

export function valueExpression(value: unknown): Expression {
  if (value instanceof Column) return value.expression
  if (value === undefined) throw new TypeError('A value in a query is undefined. For NULL, write null.')
  if (Array.isArray(value)) return call('array', ...value.map(valueExpression))
  if (value instanceof Decimal) {
    const scale = Math.max(value.scale, 0)
    const unscaled = rescale(value.unscaled, value.scale, scale)
    return constant(decimal(Math.max(digitsOf(unscaled), scale), scale), unscaled)
  }
  const type = typeOfCell(value)
  return constant(type, fromPublic(type, 'UTC', 'value')(value))
}

/** Splits `a.b` and ``a.`b.c` `` at the dots that are outside backticks. */
export function nameParts(name: string): string[] {
  const parts = name.match(/`(?:[^`]|``)*`|[^.`]+/g) ?? ['']
  if (parts.join('.') !== name) {
    fail(
      'INVALID_ATTRIBUTE_NAME_SYNTAX',
      `'${name}' is not a name. Put a name that has dots or backticks in backticks.`,
    )
  }
  return parts.map((part) => (part.startsWith('`') ? part.slice(1, -1).replaceAll('``', '`') : part))
}

export function nameExpression(name: ColumnOrName, planId?: number): Expression {
  if (name instanceof Column) return name.expression
  if (typeof name !== 'string')
    throw new TypeError(`Expected a column or its name, not ${typeof name}. For a value, use lit().`)
  if (name === '*') return { kind: 'star', qualifier: [], planId }
  if (name.endsWith('.*')) return { kind: 'star', qualifier: nameParts(name.slice(0, -2)) }
  return { kind: 'column', parts: nameParts(name), planId }
}

const depths = new WeakMap<Expression, number>()

function depthOf(expression: Expression): number {
  if (!depths.has(expression)) {
    const parts = 'args' in expression ? expression.args : 'child' in expression ? [expression.child] : []
    depths.set(expression, parts.reduce((most, part) => Math.max(most, depthOf(part)), 0) + 1)
  }
  return depths.get(expression)!
}

/** An expression over the columns of a DataFrame. Operators are methods: `col('a').plus(1).gt(col('b'))`. */
export class Column {
  /** @internal */
  constructor(readonly expression: Expression) {
    if (depthOf(expression) > MAX_NESTING) tooDeep('The expression')
  }

  #call(name: string, ...others: readonly unknown[]): Column {
    return new Column(call(name, this.expression, ...others.map(valueExpression)))
  }

  #sorted(descending: boolean, nullsFirst: boolean): Column {
    return new Column({ kind: 'ordering', expression: this.expression, descending, nullsFirst })
  }

  /** The sum. */
  plus(other: ColumnOrValue): Column {
    return this.#call('+', other)
  }

  /** The difference. */
  minus(other: ColumnOrValue): Column {
    return this.#call('-', other)
  }

  /** The product. */
  multiply(other: ColumnOrValue): Column {
    return this.#call('*', other)
  }

  /** The quotient, with its fraction. */
  divide(other: ColumnOrValue): Column {
    return this.#call('/', other)
  }

  /** The remainder. */
  mod(other: ColumnOrValue): Column {
    return this.#call('%', other)
  }

  /** Whether the two are equal. NULL if either is NULL. */
  equalTo(other: ColumnOrValue): Column {
    return this.#call('=', other)
  }

  /** Whether the two differ. NULL if either is NULL. */
  notEqual(other: ColumnOrValue): Column {
    return this.#call('!=', other)
  }

  /** Whether the two are equal, where NULL equals NULL. */
  eqNullSafe(other: ColumnOrValue): Column {
    return this.#call('<=>', other)
  }

  /** Whether this is less. */
  lt(other: ColumnOrValue): Column {
    return this.#call('<', other)
  }

  /** Whether this is less or equal. */
  leq(other: ColumnOrValue): Column {
    return this.#call('<=', other)
  }

  /** Whether this is greater. */
  gt(other: ColumnOrValue): Column {
    return this.#call('>', other)
  }

  /** Whether this is greater or equal. */
  geq(other: ColumnOrValue): Column {
    return this.#call('>=', other)
  }

  /** Whether both are true. */
  and(other: ColumnOrValue): Column {
    return this.#call('and', other)
  }

  /** Whether either is true. */
  or(other: ColumnOrValue): Column {
    return this.#call('or', other)
  }

  /** The bits that both have. */
  bitwiseAND(other: ColumnOrValue): Column {
    return this.#call('&', other)
  }

  /** The bits that either has. */
  bitwiseOR(other: ColumnOrValue): Column {
    return this.#call('|', other)
  }

  /** The bits that only one has. */
  bitwiseXOR(other: ColumnOrValue): Column {
    return this.#call('^', other)
  }

  /** Whether the text matches a pattern, in which `%` is any text and `_` any character. */
  like(other: ColumnOrValue): Column {
    return this.#call('like', other)
  }

  /** Like `like`, in any case. */
  ilike(other: ColumnOrValue): Column {
    return this.#call('ilike', other)
  }

  /** Whether a Java regular expression matches somewhere in the text. */
  rlike(other: ColumnOrValue): Column {
    return this.#call('rlike', other)
  }

  /** Whether the text contains the other. */
  contains(other: ColumnOrValue): Column {
    return this.#call('contains', other)
  }

  /** Whether the text starts with the other. */
  startsWith(other: ColumnOrValue): Column {
    return this.#call('startswith', other)
  }

  /** Whether the text ends with the other. */
  endsWith(other: ColumnOrValue): Column {
    return this.#call('endswith', other)
  }

  /** Whether the value is NULL. */
  isNull(): Column {
    return this.#call('isnull')
  }

  /** Whether the value is not NULL. */
  isNotNull(): Column {
    return this.#call('isnotnull')
  }

  /** Whether the value is NaN. */
  isNaN(): Column {
    return this.#call('isnan')
  }

  /** The opposite of a boolean. */
  not(): Column {
    return this.#call('not')
  }

  /** Sorts upwards, with NULL first. */
  asc(): Column {
    return this.#sorted(false, true)
  }

  /** Sorts upwards, with NULL first. */
  asc_nulls_first(): Column {
    return this.#sorted(false, true)
  }

  /** Sorts upwards, with NULL last. */
  asc_nulls_last(): Column {
    return this.#sorted(false, false)
  }

  /** Sorts downwards, with NULL last. */
  desc(): Column {
    return this.#sorted(true, false)
  }

  /** Sorts downwards, with NULL first. */
  desc_nulls_first(): Column {
    return this.#sorted(true, true)
  }

  /** Sorts downwards, with NULL last. */
  desc_nulls_last(): Column {
    return this.#sorted(true, false)
  }

  /** Whether the value is from `lower` to `upper`, both included. */
  between(lower: ColumnOrValue, upper: ColumnOrValue): Column {
    return this.geq(lower).and(this.leq(upper))
  }

  /** Whether the value is one of these, given one by one or as an array. */
  isin(...values: readonly ColumnOrValue[]): Column {
    return this.isInCollection(values.length === 1 && Array.isArray(values[0]) ? values[0] : values)
  }

  /** Whether the value is one of these. */
  isInCollection(values: Iterable<ColumnOrValue>): Column {
    return new Column({ kind: 'call', name: 'in', args: [this.expression, ...Array.from(values, valueExpression)] })
  }

  /** Part of the text. The first character is at 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#call('substr', start, length)
  }

  /** An array's element, from 0, or a map's value. */
  getItem(key: ColumnOrValue): Column {
    return new Column({ kind: 'extract', child: this.expression, key: valueExpression(key) })
  }

  /** A struct's field. */
  getField(name: string): Column {
    return this.getItem(name)
  }

  /** The struct with a field added or replaced. A dotted name reaches into inner structs. */
  withField(name: string, value: Column): Column {
    const [first, ...rest] = nameParts(name)
    const inner = rest.length > 0 ? this.getField(first).withField(joinParts(rest), value) : value
    return new Column(call('with_field', this.expression, textConstant(first), inner.expression))
  }

  /** The struct without these fields. */
  dropFields(...names: readonly string[]): Column {
    return names.reduce((struct: Column, name) => {
      const [first, ...rest] = nameParts(name)
      if (rest.length === 0) return struct.#call('drop_field', first)
      return struct.withField(joinParts([first]), struct.getField(first).dropFields(joinParts(rest)))
    }, this)
  }

  #branches(method: string): readonly Expression[] {
    const { expression } = this
    if (expression.kind === 'call' && expression.name === 'when' && expression.args.length % 2 === 0)
      return expression.args
    throw new TypeError(`${method}() must follow F.when() or another when().`)
  }

  /** One more branch after `F.when`. */
  when(condition: Column, value: ColumnOrValue): Column {
    return new Column(call('when', ...this.#branches('when'), valueExpression(condition), valueExpression(value)))
  }

  /** The value where no `when` is true. */
  otherwise(value: ColumnOrValue): Column {
    return new Column(call('when', ...this.#branches('otherwise'), valueExpression(value)))
  }

  /** The value as another type, such as `'int'` or `'decimal(10,2)'`. */
  cast(to: string | StructType): Column {
    return new Column({ kind: 'cast', child: this.expression, to: typeof to === 'string' ? to : to.toDDL() })
  }

  /** Like `cast`, but gives NULL for a value that cannot be cast. */
  try_cast(to: string | StructType): Column {
    return new Column({ ...this.cast(to).expression, safe: true } as Expression)
  }

  /** The column under a name, or a generator's columns under several. */
  as(name: string | readonly string[]): Column {
    return new Column(
      typeof name === 'string'
        ? aliased(this.expression, name)
        : { kind: 'alias', child: this.expression, names: name },
    )
  }

  /** The same as `as`. */
  alias(name: string): Column {
    return this.as(name)
  }

  /** The same as `as`. */
  name(name: string): Column {
    return this.as(name)
  }

  /** The function over a window, or over all rows. */
  over(window?: WindowSpec): Column {
    return new Column({
      kind: 'window',
      call: this.expression,
      window: window?.window ?? { partitionBy: [], orderBy: [] },
    })
  }

  toString(): string {
    return printExpression(this.expression).replace(/(^|[ ([])'/g, '$1')
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return this.toString()
    throw new TypeError(
      "JavaScript's operators do not work on columns. Use methods, as in col('a').plus(1) or col('a').gt(1).",
    )
  }

  /** @internal */
  [INSPECT](): string {
    return `Column<${this.toString()}>`
  }
}

const joinParts = (parts: readonly string[]): string =>
  parts.map((part) => `\`${part.replaceAll('`', '``')}\``).join('.')
