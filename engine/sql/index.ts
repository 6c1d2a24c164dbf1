/** Spark SQL text to unresolved plans. */
import type { Parameters } from '../plan/backend'
import { fail } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { type DataType, structOf } from '../plan/types'
import { Cursor } from './cursor'
import { dataType, fieldDefinition } from './data-types'
import { namedExpression } from './expressions'
import { type Statement, statement } from './statements'
import { fillWindows } from './windows'

function whole<T>(cursor: Cursor, rule: (cursor: Cursor) => T): T {
  const result = rule(cursor)
  cursor.expectEnd()
  fillWindows(cursor.windowUses, new Map())
  return result
}

export function parseStatement(text: string, parameters?: Parameters): Statement {
  const cursor = new Cursor(text, parameters)
  if (cursor.peek().kind === 'end') fail('PARSE_EMPTY_STATEMENT', 'The statement is empty.')
  return whole(cursor, statement)
}

export function parseExpression(text: string): Expression {
  return whole(new Cursor(text), namedExpression)
}

/** A type such as `array<int>`, or a list of fields such as `a int, b string`, which is a struct. */
export function parseDataType(text: string): DataType {
  const cursor = new Cursor(text)
  const isInterval = cursor.sees('INTERVAL') && /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)$/.test(cursor.peek(1).key)
  const isFieldList = !isInterval && (cursor.seesName(1) || cursor.peek(1).key === ':')
  return whole(cursor, isFieldList ? () => structOf(cursor.list(fieldDefinition)) : dataType)
}
