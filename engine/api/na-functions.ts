import { balanced, call, column, intConstant, NULL } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { type Field, isFloating, isNumeric } from '../plan/types'
import { Column, valueExpression } from './column'
import type { DataFrame } from './dataframe'

type Filler = number | bigint | string | boolean

function suits(value: Filler, { type }: Field): boolean {
  return typeof value === 'number' || typeof value === 'bigint' ? isNumeric(type) : typeof value === type.kind
}

/** The value as the column's type. A fraction is cut off, as Spark does here. */
const asTypeOf = (value: unknown, { type }: Field): Expression => ({
  kind: 'cast',
  child: valueExpression(value),
  to: type,
})

/** What to do about NULL and NaN: `df.na`. */
export class NaFunctions {
  readonly #frame: DataFrame<unknown>

  /** @internal */
  constructor(frame: DataFrame<unknown>) {
    this.#frame = frame
  }

  /** Changes columns by their places, so that two with one name are no trouble. */
  #edit<R>(
    names: readonly string[] | undefined,
    edit: (columns: { field: Field; value: Expression; chosen: boolean }[], frame: DataFrame) => R,
  ): R {
    const fields = this.#frame.schema.resolved
    const wanted =
      names &&
      this.#frame.select(
        names.map((name) => (fields.some((field) => field.name === name) ? new Column(column(name)) : name)),
      ).columns
    const isUnique = new Set(fields.map(({ name }) => name.toLowerCase())).size === fields.length
    const frame = isUnique ? this.#frame.toDF() : this.#frame.toDF(fields.map((_, i) => `c${i}`))
    const columns = fields.map((field, i) => ({
      field,
      value: column(isUnique ? field.name : `c${i}`),
      chosen: wanted?.some((name) => name.toLowerCase() === field.name.toLowerCase()) ?? true,
    }))
    return edit(columns, frame)
  }

  #change(
    names: readonly string[] | undefined,
    change: (field: Field, value: Expression) => Expression | false,
  ): DataFrame {
    return this.#edit(names, (columns, frame) =>
      frame.select(
        columns.map(({ field, value, chosen }) => {
          const changed = chosen && change(field, value)
          const isKept = !changed && value.kind === 'column' && value.parts[0] === field.name
          return isKept ? new Column(value) : new Column(changed || value).as(field.name)
        }),
      ),
    )
  }

  /**
   * Drops the rows that lack a value in `'any'` or in `'all'` of the columns, or that have fewer than some number of
   * values. The columns may come first, or alone.
   */
  drop(how: 'any' | 'all' | number | readonly string[] = 'any', columns?: readonly string[]): DataFrame {
    if (typeof how === 'object') return this.drop('any', how)
    if (typeof how === 'string' && how !== 'any' && how !== 'all')
      fail('INVALID_PARAMETER_VALUE', `how must be 'any' or 'all', not '${how}'.`)
    return this.#edit(columns, (all, frame) => {
      const present = all
        .filter(({ chosen }) => chosen)
        .map(({ field, value }) =>
          call(
            'if',
            call('isnull', isFloating(field.type) ? call('nanvl', value, NULL) : value),
            intConstant(0),
            intConstant(1),
          ),
        )
      const count = balanced([intConstant(0), ...present], (a, b) => call('+', a, b))
      const kept = frame.filter(new Column(count).geq(how === 'any' ? present.length : how === 'all' ? 1 : how))
      return frame.columns.join() === this.#frame.columns.join() ? kept : kept.toDF(this.#frame.columns)
    })
  }

  /** Puts a value in place of NULL and NaN: in the columns of its type, or by column as in `{ age: 0, town: '?' }`. */
  fill(value: Filler | Readonly<Record<string, Filler>>, columns?: readonly string[]): DataFrame {
    const byName =
      typeof value === 'object'
        ? new Map(Object.entries(value).map(([name, one]) => [name.toLowerCase(), one]))
        : undefined
    return this.#change(byName ? Object.keys(value) : columns, (field, current) => {
      const filler = byName ? byName.get(field.name.toLowerCase()) : suits(value as Filler, field) ? value : undefined
      return (
        filler !== undefined &&
        call('coalesce', isFloating(field.type) ? call('nanvl', current, NULL) : current, asTypeOf(filler, field))
      )
    })
  }

  /** Replaces values with others of their type, in one column, in several, or in all with `'*'`. */
  replace(
    columns: string | readonly string[],
    replacements: ReadonlyMap<Filler, Filler | null> | Readonly<Record<string, string | null>>,
  ): DataFrame {
    const pairs: [Filler, Filler | null][] =
      replacements instanceof Map ? [...replacements] : Object.entries(replacements)
    return this.#change(columns === '*' ? undefined : [columns].flat(), (field, current) => {
      const branches = pairs
        .filter(([from]) => suits(from, field))
        .flatMap(([from, to]) => [call('=', current, valueExpression(from)), asTypeOf(to, field)])
      return branches.length > 0 && call('when', ...branches, current)
    })
  }
}
