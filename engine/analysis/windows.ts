import { implicitCast, isFoldable } from '../functions/bind'
import { nameOf } from '../functions/core/names'
import { implementationOf } from '../functions/evaluate'
import { at, fail } from '../plan/errors'
import type { Bound, Expression, Frame, Ordering, WindowOf } from '../plan/expression'
import { outputOf, type Plan } from '../plan/plan'
import { referencesOf } from '../plan/references'
import { sameExpression } from '../plan/same-expression'
import {
  childrenOf,
  hasKind,
  literal,
  mapChildren,
  mapOrder,
  type Named,
  passed,
  replaceParts,
  type Typed,
  type TypedCall,
  type WindowCall,
} from '../plan/typed'
import * as T from '../plan/types'
import { resolveCall } from './calls'
import type { Names } from './columns'
import { type Analyzer, type Context, newAttribute } from './context'
import { parsed, resolve } from './expressions'

const START = { kind: 'unboundedPreceding' } as const
const END = { kind: 'unboundedFollowing' } as const
const HERE = { kind: 'currentRow' } as const

export function requireOrdered(key: Typed): Typed {
  if (T.isOrderable(key.type)) return key
  return fail(
    'DATATYPE_MISMATCH.INVALID_ORDERING_TYPE',
    `\`${nameOf(key)}\` is ${T.typeSql(key.type)}, which has no order.`,
  )
}

function rangeOffset(offset: Typed, orderBy: readonly Ordering<Typed>[], analyzer: Analyzer): Typed {
  if (orderBy.length > 1) {
    fail('DATATYPE_MISMATCH.RANGE_FRAME_MULTI_ORDER', 'A RANGE frame with an offset needs exactly one ORDER BY key.')
  }
  const { type } = orderBy[0].expression
  const isInterval = T.isAnsiInterval(offset.type) || offset.type.kind === 'interval'
  if (T.isDatetime(type) ? isInterval : T.isAnsiInterval(type) && type.kind === offset.type.kind) return offset
  if (!T.isNumeric(offset.type) || (!T.isNumeric(type) && !T.isDatetime(type))) {
    const subclass = T.isNumeric(offset.type) ? 'SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE' : 'RANGE_FRAME_INVALID_TYPE'
    fail(`DATATYPE_MISMATCH.${subclass}`, `${T.typeSql(offset.type)} is no distance between ${T.typeSql(type)} values.`)
  }
  if (T.isTimestamp(type))
    fail('DATATYPE_MISMATCH.RANGE_FRAME_INVALID_TYPE', 'A RANGE over timestamps needs an interval.')
  return implicitCast(offset, type.kind === 'date' ? T.INT : type, analyzer)
}

const isNumber = (value: unknown): value is number => typeof value === 'number' || typeof value === 'bigint'

/** Where a bound lies, from the current row. */
function distanceOf(bound: Bound<Typed>): number | undefined {
  if (!('offset' in bound))
    return { unboundedPreceding: -Infinity, currentRow: 0, unboundedFollowing: Infinity }[bound.kind]
  const value = bound.offset.kind === 'literal' && bound.offset.value
  return isNumber(value) ? Number(value) * (bound.kind === 'preceding' ? -1 : 1) : undefined
}

function resolveFrame(
  { unit, start, end }: Frame<Expression>,
  orderBy: readonly Ordering<Typed>[],
  names: Names,
): Frame<Typed> {
  const { analyzer } = names.context
  const bound = (written: Bound<Expression>): Bound<Typed> => {
    if (!('offset' in written)) return written
    const given = resolve(written.offset, names)
    if (!isFoldable(given)) fail('INVALID_SQL_SYNTAX.INVALID_WINDOW_FRAME', "A frame's bound must be a constant.")
    if (unit === 'rows' && given.type.kind !== 'int') {
      fail('DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE', 'A ROWS frame counts rows, in whole numbers.')
    }
    const offset = unit === 'rows' ? given : rangeOffset(given, orderBy, analyzer)
    const value =
      analyzer.evaluate(offset) ?? fail('INVALID_SQL_SYNTAX.INVALID_WINDOW_FRAME', "A frame's bound cannot be NULL.")
    if (!isNumber(value) || value >= 0) return { kind: written.kind, offset: literal(offset.type, value) }
    return { kind: written.kind === 'preceding' ? 'following' : 'preceding', offset: literal(offset.type, -value) }
  }
  if (unit === 'range' && orderBy.length === 0 && !(start.kind === START.kind && end.kind === END.kind)) {
    fail('DATATYPE_MISMATCH.RANGE_FRAME_WITHOUT_ORDER', 'A RANGE frame needs ORDER BY.')
  }
  const frame = { unit, start: bound(start), end: bound(end) }
  if (start.kind === END.kind || end.kind === START.kind) {
    fail(
      'DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_INVALID_BOUND',
      'A frame cannot start after the last row or end before the first.',
    )
  }
  if ('offset' in start && 'offset' in end && distanceOf(frame.start)! > distanceOf(frame.end)!) {
    fail('DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', 'The frame starts after it ends.')
  }
  return frame
}

function frameOf(call: TypedCall, given: Frame<Typed> | undefined, ordered: boolean): Frame<Typed> {
  if (call.kind === 'analytic' && !ordered) {
    fail('WINDOW_FUNCTION_FRAME_NOT_ORDERED', `The window of \`${call.name}\` needs ORDER BY.`)
  }
  if (call.kind === 'aggregate' || implementationOf(call).framed) {
    return given ?? (ordered ? { unit: 'range', start: START, end: HERE } : { unit: 'rows', start: START, end: END })
  }
  if (given && !(given.unit === 'rows' && given.start.kind === START.kind && given.end.kind === HERE.kind)) {
    fail('WINDOW_FUNCTION_AND_FRAME_MISMATCH', `\`${call.name}\` takes no frame.`)
  }
  return { unit: 'rows', start: START, end: HERE }
}

export function resolveWindow(written: Expression, window: WindowOf<Expression>, names: Names): Typed {
  const source = parsed(written)
  const call =
    source.kind === 'call' ? at(source.position, () => resolveCall(source, names, true)) : resolve(source, names)
  if (call.kind !== 'aggregate' && call.kind !== 'analytic') {
    fail('UNSUPPORTED_EXPR_FOR_WINDOW', `\`${nameOf(call)}\` is neither an aggregate nor a window function.`)
  }
  if (call.distinct)
    fail('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', `\`${nameOf(call)}\` cannot be DISTINCT over a window.`)
  if (call.filter)
    fail('UNSUPPORTED_FEATURE.WINDOW_FILTER', 'Spark does not take FILTER over a window. Use CASE in the argument.')
  const partitionBy = window.partitionBy.map((key) => resolve(key, names))
  const orderBy = mapOrder(window.orderBy, (key) => requireOrdered(resolve(key, names)))
  const frame = frameOf(call, window.frame && resolveFrame(window.frame, orderBy, names), orderBy.length > 0)
  return { kind: 'window', call, window: { partitionBy, orderBy, frame }, type: call.type, nullable: call.nullable }
}

/** DuckDB cannot read an outer query's column in a window, so what does read one is made a column first. */
function windowNode(input: Plan, items: readonly Named<WindowCall>[], context: Context): Plan {
  const own = new Set(outputOf(input).map(({ id }) => id))
  const added: Named[] = []
  const localized = (expression: Typed): Typed => {
    if ([...referencesOf(expression).keys()].every((id) => own.has(id))) return expression
    added.push({ attribute: newAttribute(context, nameOf(expression), expression), expression })
    return added.at(-1)!.attribute
  }
  const local =
    context.outer.length === 0
      ? items
      : items.map((item) => ({ ...item, expression: mapChildren(item.expression, localized) as WindowCall }))
  if (added.length === 0) return { kind: 'window', input, items }
  return {
    kind: 'window',
    input: { kind: 'project', input, items: [...outputOf(input).map(passed), ...added] },
    items: local,
  }
}

/** Computes the expressions' windows in nodes above `input`, inner ones first, and refers to them by column. */
export function extractWindows(input: Plan, expressions: readonly Typed[], context: Context): [Plan, readonly Typed[]] {
  if (!expressions.some((expression) => hasKind(expression, 'window'))) return [input, expressions]
  const items: Named<WindowCall>[] = []
  const pull = (part: Typed): Typed | undefined => {
    if (part.kind !== 'window' || childrenOf(part).some((child) => hasKind(child, 'window'))) return undefined
    const known = items.find(({ expression }) => sameExpression(expression, part))
    if (!known) items.push({ attribute: newAttribute(context, nameOf(part), part), expression: part })
    return (known ?? items.at(-1)!).attribute
  }
  const rest = expressions.map((expression) => replaceParts(expression, pull))
  return extractWindows(windowNode(input, items, context), rest, context)
}
