import { ascending, constant, intConstant } from '../plan/build-expression'
import type { Bound, Expression, Ordering, WindowOf } from '../plan/expression'
import { BIGINT } from '../plan/types'
import { type ColumnOrName, nameExpression } from './column'

/** Columns given one by one, or as one array. */
export type Columns = readonly (ColumnOrName | readonly ColumnOrName[])[]

export const expressionsOf = (columns: Columns): Expression[] => columns.flat().map((column) => nameExpression(column))

export function orderingsOf(columns: Columns): Ordering<Expression>[] {
  return expressionsOf(columns).map((key) =>
    key.kind === 'ordering'
      ? { expression: key.expression, descending: key.descending, nullsFirst: key.nullsFirst }
      : ascending(key),
  )
}

function boundAt(offset: number): Bound<Expression> {
  if (offset === 0) return { kind: 'currentRow' }
  if (Math.abs(offset) >= Number.MAX_SAFE_INTEGER)
    return { kind: offset < 0 ? 'unboundedPreceding' : 'unboundedFollowing' }
  if (!Number.isInteger(offset)) throw new RangeError(`A frame's bound must be a whole number, not ${offset}.`)
  const size = Math.abs(offset)
  return {
    kind: offset < 0 ? 'preceding' : 'following',
    offset: size < 2 ** 31 ? intConstant(size) : constant(BIGINT, BigInt(size)),
  }
}

/** The rows that a window function sees, for `column.over`. */
export class WindowSpec {
  /** @internal */
  constructor(readonly window: WindowOf<Expression> = { partitionBy: [], orderBy: [] }) {}

  /** Keeps rows with different values of these columns apart. */
  partitionBy(...columns: Columns): WindowSpec {
    return new WindowSpec({ ...this.window, partitionBy: expressionsOf(columns) })
  }

  /** Orders the rows of each partition. */
  orderBy(...columns: Columns): WindowSpec {
    return new WindowSpec({ ...this.window, orderBy: orderingsOf(columns) })
  }

  /** A frame of rows, counted from the current one: -1 is the row before it. */
  rowsBetween(start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.window, frame: { unit: 'rows', start: boundAt(start), end: boundAt(end) } })
  }

  /** A frame of the rows whose sort key is within these distances of the current row's. */
  rangeBetween(start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.window, frame: { unit: 'range', start: boundAt(start), end: boundAt(end) } })
  }
}

/** Where a window starts: `Window.partitionBy('town').orderBy('day')`. */
export const Window = Object.assign(new WindowSpec(), {
  /** The first row of the partition. */
  unboundedPreceding: -Infinity,
  /** The last row of the partition. */
  unboundedFollowing: Infinity,
  currentRow: 0,
})
