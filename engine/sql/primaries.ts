import { booleanConstant, call, NULL, ROW, textConstant } from '../plan/build-expression'
import type { Expression } from '../plan/expression'
import { functionCall } from './calls'
import type { Cursor } from './cursor'
import { expression, namedExpression } from './expressions'
import { numberLiteral, typedLiteral } from './literals'
import { dottedName } from './names'
import { query, seesQuery } from './queries'

function star(cursor: Cursor, qualifier: readonly string[]): Expression {
  const excepts = cursor.sees('EXCEPT', '(') && !seesQuery(cursor, 1)
  if (!excepts) return { kind: 'star', qualifier }
  cursor.next()
  return { kind: 'star', qualifier, except: cursor.inBrackets(() => cursor.list(dottedName)) }
}

function caseWhen(cursor: Cursor): Expression {
  const subject = cursor.sees('WHEN') ? undefined : expression(cursor)
  const args: Expression[] = []
  cursor.expect('WHEN')
  do {
    const test = expression(cursor)
    cursor.expect('THEN')
    args.push(subject ? call('=', subject, test) : test, expression(cursor))
  } while (cursor.take('WHEN'))
  if (cursor.take('ELSE')) args.push(expression(cursor))
  cursor.expect('END')
  return call('when', ...args)
}

function lambda(cursor: Cursor, parameters: readonly string[]): Expression {
  cursor.expect('->')
  return { kind: 'lambda', parameters, body: expression(cursor) }
}

function bracketed(cursor: Cursor): Expression {
  if (seesQuery(cursor)) return { kind: 'scalarSubquery', query: cursor.inBrackets(query) }
  if (cursor.peek(cursor.closerOf(0) + 1).key === '->') return lambda(cursor, cursor.names())
  const items = cursor.inBrackets(() => cursor.list(namedExpression))
  return items.length === 1 && items[0].kind !== 'alias' ? items[0] : call(ROW, ...items)
}

function named(cursor: Cursor): Expression {
  if (cursor.peek(1).key === '->') return lambda(cursor, [cursor.name()])
  const parts = dottedName(cursor)
  if (cursor.take('.', '*')) return star(cursor, parts)
  return cursor.sees('(') ? functionCall(cursor, parts.join('.')) : { kind: 'column', parts }
}

function unplaced(cursor: Cursor): Expression {
  const { kind } = cursor.peek()
  if (kind === 'number') return numberLiteral(cursor)
  if (kind === 'string') return textConstant(cursor.string())
  if (cursor.sees('(')) return bracketed(cursor)
  if (cursor.take('*')) return star(cursor, [])
  if (cursor.take('NULL')) return NULL
  if (cursor.seesAny('TRUE', 'FALSE')) return booleanConstant(cursor.next().key === 'TRUE')
  if (cursor.take('CASE')) return caseWhen(cursor)
  if (cursor.sees('EXISTS') && seesQuery(cursor, 1)) {
    return (cursor.next(), { kind: 'exists', query: cursor.inBrackets(query) })
  }
  const special = kind === 'word' ? typedLiteral(cursor) : cursor.parameter()
  if (special) return special
  // `select a, from t` is a slip far more often than a column named `from`.
  const startsClause = cursor.seesAny('FROM', 'SELECT') && (cursor.seesName(1) || cursor.peek(1).kind === 'number')
  return cursor.seesName() && !startsClause ? named(cursor) : cursor.unexpected('an expression')
}

/** A literal, a name, a call, or something in brackets. */
export function primary(cursor: Cursor): Expression {
  const { position } = cursor
  return { position, ...unplaced(cursor) }
}
