import { fail } from '../plan/errors'
import { Cursor } from './cursor'

function identifierClause(cursor: Cursor): string[] {
  const { position } = cursor
  cursor.next()
  const pieces: string[] = []
  cursor.expect('(')
  do {
    const given = cursor.parameter()
    if (given && (given.kind !== 'literal' || typeof given.value !== 'string')) {
      fail('NOT_A_CONSTANT_STRING.WRONG_TYPE', 'IDENTIFIER needs a string.', position)
    }
    pieces.push(given ? (given.value as string) : cursor.string())
  } while (cursor.take('||'))
  cursor.expect(')')
  const inner = new Cursor(pieces.join(''))
  const parts = dottedName(inner)
  inner.expectEnd()
  return parts
}

/** `a.b.c`, or `IDENTIFIER('a.b.c')`. Stops before a `.*`. */
export function dottedName(cursor: Cursor): string[] {
  if (cursor.sees('IDENTIFIER', '(')) return identifierClause(cursor)
  const parts = [cursor.name()]
  while (cursor.sees('.') && cursor.seesName(1)) {
    cursor.next()
    parts.push(cursor.name())
  }
  return parts
}

const CLAUSES = new Set(
  `FROM WHERE GROUP HAVING ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET WINDOW UNION EXCEPT MINUS INTERSECT
   LATERAL SELECT FOR`.split(/\s+/),
)
const AFTER_RELATION = new Set('JOIN INNER CROSS LEFT RIGHT FULL SEMI ANTI NATURAL ON USING'.split(' '))
const BEFORE_BRACKET = new Set(['PIVOT', 'UNPIVOT', 'TABLESAMPLE'])

/** An alias, with or without AS. No word is reserved, so a bare one is an alias unless it starts a clause. */
export function optionalAlias(cursor: Cursor, of: 'column' | 'relation'): string | undefined {
  if (cursor.take('AS')) return cursor.name()
  if (!cursor.seesName()) return undefined
  const { key } = cursor.peek()
  const following = cursor.peek(1)
  if (of === 'relation' && AFTER_RELATION.has(key)) return undefined
  if (BEFORE_BRACKET.has(key) && ['(', 'INCLUDE', 'EXCLUDE'].includes(following.key)) return undefined
  const endsItem = following.key === ',' || (of === 'column' && (following.key === 'FROM' || following.kind === 'end'))
  return CLAUSES.has(key) && (key === 'FROM' || !endsItem) ? undefined : cursor.name()
}
