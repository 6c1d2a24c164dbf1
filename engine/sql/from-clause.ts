import { call, rowValues } from '../plan/build-expression'
import { fail, unsupported } from '../plan/errors'
import type { Expression } from '../plan/expression'
import type { JoinType, Relation } from '../plan/relation'
import { argument } from './calls'
import type { Cursor } from './cursor'
import { expression } from './expressions'
import { dottedName, optionalAlias } from './names'
import { pivotClause, unpivotClause } from './pivots'
import { query, seesQuery } from './queries'

function withAlias(cursor: Cursor, input: Relation, otherwise?: string): Relation {
  const { position } = cursor
  const given = optionalAlias(cursor, 'relation')
  const columns = given !== undefined && cursor.sees('(') ? cursor.names() : undefined
  const name = given ?? otherwise
  return name === undefined ? input : { kind: 'alias', input, name, columns, position }
}

export function inlineTable(cursor: Cursor): Relation {
  const { position } = cursor
  cursor.expect('VALUES')
  const rows = cursor.list(expression).map(rowValues)
  return withAlias(cursor, { kind: 'values', rows, position })
}

function sampled(cursor: Cursor, input: Relation): Relation {
  const { position } = cursor
  if (!cursor.take('TABLESAMPLE', '(')) return input
  let upper: number
  if (cursor.take('BUCKET')) upper = cursor.integer() / (cursor.expect('OUT', 'OF'), cursor.integer())
  else if (cursor.peek(1).key === 'PERCENT') upper = Number(cursor.next().value) / (cursor.next(), 100)
  else {
    const count = expression(cursor)
    cursor.expect('ROWS', ')')
    return { kind: 'limit', input, count, position }
  }
  cursor.expect(')')
  if (!(upper >= 0 && upper <= 1)) fail('INVALID_FRACTION', 'A sample must be from 0 to 100 percent.', position)
  const seed = cursor.take('REPEATABLE') ? cursor.inBrackets(() => cursor.integer()) : Math.floor(Math.random() * 1000)
  return { kind: 'sample', input, lower: 0, upper, withReplacement: false, seed: BigInt(seed) }
}

function callArguments(cursor: Cursor): Expression[] {
  return cursor.inBrackets(() => (cursor.sees(')') ? [] : cursor.list(argument)))
}

function relationPrimary(cursor: Cursor): Relation {
  const { position } = cursor
  if (seesQuery(cursor)) {
    return withAlias(cursor, sampled(cursor, cursor.inBrackets(query)), '__auto_generated_subquery_name')
  }
  if (cursor.sees('('))
    return withAlias(
      cursor,
      sampled(
        cursor,
        cursor.inBrackets(() => cursor.nested(joined)),
      ),
    )
  if (cursor.sees('VALUES') && cursor.peek(1).kind !== 'end') return inlineTable(cursor)
  const name = dottedName(cursor)
  if (cursor.sees('(')) {
    return withAlias(cursor, { kind: 'tableFunction', name: name.join('.'), args: callArguments(cursor), position })
  }
  if (cursor.sees('VERSION', 'AS', 'OF') || cursor.sees('TIMESTAMP', 'AS', 'OF')) unsupported('time travel', position)
  return withAlias(cursor, sampled(cursor, { kind: 'table', name, position }))
}

function joinType(cursor: Cursor): JoinType | undefined {
  const word = cursor.takeAny('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI')
  if (!word) return cursor.sees('JOIN') ? 'inner' : undefined
  const refined = word === 'LEFT' ? cursor.takeAny('SEMI', 'ANTI') : undefined
  if (!refined && ['LEFT', 'RIGHT', 'FULL'].includes(word)) cursor.take('OUTER')
  return (refined ?? word).toLowerCase() as JoinType
}

function join(cursor: Cursor, left: Relation): Relation | undefined {
  const { position } = cursor
  const natural = cursor.take('NATURAL')
  const type = joinType(cursor)
  if (!type) return natural ? cursor.unexpected('JOIN') : undefined
  cursor.expect('JOIN')
  const lateral = cursor.take('LATERAL')
  const base = { kind: 'join', left, right: relationPrimary(cursor), type, lateral, position } as const
  if (natural && (lateral || type === 'cross')) {
    fail('INCOMPATIBLE_JOIN_TYPES', `A join cannot be both NATURAL and ${lateral ? 'LATERAL' : 'CROSS'}.`, position)
  }
  if (lateral && !['inner', 'cross', 'left'].includes(type)) {
    fail('INVALID_LATERAL_JOIN_TYPE', `A ${type} join cannot be LATERAL. Use an inner, left or cross join.`, position)
  }
  if (natural) return { ...base, using: 'natural' }
  if (cursor.take('ON')) return { ...base, condition: expression(cursor) }
  if (!cursor.take('USING')) return base
  if (lateral) fail('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A LATERAL join takes ON, not USING.', position)
  return { ...base, using: cursor.names() }
}

function extended(cursor: Cursor, start: Relation): Relation {
  for (let left = start; ;) {
    const reshaped = pivotClause(cursor, left) ?? unpivotClause(cursor, left)
    const next = reshaped ? withAlias(cursor, reshaped) : join(cursor, left)
    if (!next) return left
    left = next
  }
}

const joined = (cursor: Cursor): Relation => extended(cursor, relationPrimary(cursor))

function lateralView(cursor: Cursor, input: Relation): Relation {
  const outer = cursor.take('OUTER')
  const { position } = cursor
  const generator = { ...call(cursor.name(), ...callArguments(cursor)), position }
  const name = cursor.sees('AS') && cursor.peek(2).key !== 'AS' ? '' : cursor.name()
  const first = optionalAlias(cursor, 'relation')
  const columns = first === undefined ? [] : [first, ...(cursor.take(',') ? cursor.list(() => cursor.name()) : [])]
  return { kind: 'lateralView', input, generator, outer, name, columns, position }
}

/** A FROM clause and its lateral views. With no FROM, one row of no columns. */
export function fromClause(cursor: Cursor): Relation {
  let left: Relation = { kind: 'oneRow' }
  if (cursor.take('FROM')) {
    if (cursor.peek(1).key === '(' || cursor.peek(2).key === '(') cursor.take('LATERAL')
    left = joined(cursor)
    while (cursor.take(',')) {
      const lateral = cursor.take('LATERAL')
      left = extended(cursor, { kind: 'join', left, right: relationPrimary(cursor), type: 'inner', lateral })
    }
  }
  while (cursor.take('LATERAL', 'VIEW')) left = lateralView(cursor, left)
  return left
}
