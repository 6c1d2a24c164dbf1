import { call, column } from '../plan/build-expression'
import type { Expression } from '../plan/expression'
import type { Relation, UnpivotGroup } from '../plan/relation'
import type { Cursor } from './cursor'
import { namedExpression } from './expressions'
import { dottedName, optionalAlias } from './names'

export function pivotClause(cursor: Cursor, input: Relation): Relation | undefined {
  const { position } = cursor
  if (!cursor.take('PIVOT', '(')) return undefined
  const aggregates = cursor.list(namedExpression)
  cursor.expect('FOR')
  const columns = (cursor.sees('(') ? cursor.names() : [cursor.name()]).map((name) => column(name))
  cursor.expect('IN')
  const values = cursor.inBrackets(() => cursor.list(namedExpression))
  cursor.expect(')')
  const pivot = { column: columns.length === 1 ? columns[0] : call('struct', ...columns), values }
  return { kind: 'pivot', input, pivot, aggregates, position }
}

function unpivotGroup(cursor: Cursor): UnpivotGroup {
  const one = (): Expression => ({ position: cursor.position, ...column(...dottedName(cursor)) })
  const columns = cursor.sees('(') ? cursor.inBrackets(() => cursor.list(one)) : [one()]
  return { columns, label: optionalAlias(cursor, 'column') }
}

export function unpivotClause(cursor: Cursor, input: Relation): Relation | undefined {
  const { position } = cursor
  if (!cursor.take('UNPIVOT')) return undefined
  const keepNulls = cursor.take('INCLUDE', 'NULLS')
  cursor.take('EXCLUDE', 'NULLS')
  return cursor.inBrackets(() => {
    const valueNames = cursor.sees('(') ? cursor.names() : [cursor.name()]
    cursor.expect('FOR')
    const variableName = cursor.name()
    cursor.expect('IN')
    const groups = cursor.inBrackets(() => cursor.list(unpivotGroup))
    return { kind: 'unpivot', input, groups, variableName, valueNames, keepNulls, position }
  })
}
