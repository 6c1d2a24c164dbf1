import { fail } from '../plan/errors'
import type { Bound, Expression, Frame, WindowOf } from '../plan/expression'
import type { Cursor, WindowUse } from './cursor'
import { expression, ordering } from './expressions'

type Window = WindowOf<Expression>

function bound(cursor: Cursor): Bound<Expression> {
  if (cursor.take('CURRENT', 'ROW')) return { kind: 'currentRow' }
  if (cursor.take('UNBOUNDED', 'PRECEDING')) return { kind: 'unboundedPreceding' }
  if (cursor.take('UNBOUNDED', 'FOLLOWING')) return { kind: 'unboundedFollowing' }
  const offset = expression(cursor)
  return { kind: cursor.expectAny('PRECEDING', 'FOLLOWING') === 'PRECEDING' ? 'preceding' : 'following', offset }
}

function frame(cursor: Cursor): Frame<Expression> | undefined {
  const word = cursor.takeAny('ROWS', 'RANGE')
  if (!word) return undefined
  const unit = word === 'ROWS' ? 'rows' : 'range'
  if (!cursor.take('BETWEEN')) return { unit, start: bound(cursor), end: { kind: 'currentRow' } }
  const start = bound(cursor)
  cursor.expect('AND')
  return { unit, start, end: bound(cursor) }
}

function reference(cursor: Cursor): Window {
  const { position } = cursor
  const window = { partitionBy: [], orderBy: [] }
  cursor.windowUses.push({ name: cursor.name().toLowerCase(), window, position })
  return window
}

/** What follows OVER. */
export function windowSpecification(cursor: Cursor): Window {
  if (!cursor.sees('(')) return reference(cursor)
  return cursor.inBrackets(() => {
    if (cursor.seesName() && cursor.peek(1).key === ')') return reference(cursor)
    const partitioned = ['PARTITION', 'DISTRIBUTE', 'CLUSTER'].some((word) => cursor.take(word, 'BY'))
    const partitionBy = partitioned ? cursor.list(expression) : []
    const orderBy = cursor.take('ORDER', 'BY') || cursor.take('SORT', 'BY') ? cursor.list(ordering) : []
    return { partitionBy, orderBy, frame: frame(cursor) }
  })
}

/** Reads a WINDOW clause, if one comes next, into `defined`. */
export function windowClause(cursor: Cursor, defined: Map<string, Window>): void {
  if (!cursor.take('WINDOW')) return
  cursor.list(() => {
    const { position } = cursor
    const name = cursor.name().toLowerCase()
    if (defined.has(name))
      fail('INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION', `\`${name}\` is defined twice.`, position)
    cursor.expect('AS')
    defined.set(name, windowSpecification(cursor))
  })
}

/** Gives each use of a window's name its definition. The clause's own uses come last, and go first. */
export function fillWindows(uses: readonly WindowUse[], defined: ReadonlyMap<string, Window>): void {
  const fill = ({ name, window, position }: WindowUse): void => {
    const definition =
      defined.get(name) ??
      fail('MISSING_WINDOW_SPECIFICATION', `The window \`${name}\` is not defined in a WINDOW clause.`, position)
    Object.assign(window, definition)
  }
  const definitions = new Set(defined.values())
  uses.filter(({ window }) => definitions.has(window)).forEach(fill)
  uses.forEach(fill)
}
