import { ascending, STAR } from '../plan/build-expression'
import { fail, unsupported } from '../plan/errors'
import type { Expression, WindowOf } from '../plan/expression'
import type { Cte, Relation, SetOperator } from '../plan/relation'
import { Cursor } from './cursor'
import { expression, namedExpression, ordering } from './expressions'
import { fromClause, inlineTable } from './from-clause'
import { grouping } from './group-by'
import { dottedName } from './names'
import { fillWindows, windowClause } from './windows'

type Windows = Map<string, WindowOf<Expression>>

const AFTER_QUERY = ['UNION', 'EXCEPT', 'MINUS', 'INTERSECT', 'ORDER', 'SORT', 'LIMIT', 'OFFSET', ')']

/** Whether the bracket that is `ahead` tokens from here holds a query, and not an expression or a join. */
export function seesQuery(cursor: Cursor, ahead = 0): boolean {
  if (cursor.peek(ahead).key !== '(') return false
  let first = ahead + 1
  for (; cursor.peek(first).key === '('; first++) {
    if (!AFTER_QUERY.includes(cursor.peek(cursor.closerOf(first) + 1).key)) return false
  }
  const { key } = cursor.peek(first)
  if (key === 'VALUES') return ![')', ',', '.'].includes(cursor.peek(first + 1).key)
  return key === 'SELECT' || key === 'FROM' || ((key === 'WITH' || key === 'TABLE') && cursor.seesName(first + 1))
}

function withHints(input: Relation, text: string): Relation {
  const cursor = new Cursor(text)
  let result = input
  while (cursor.seesName()) {
    const name = cursor.name()
    const args = cursor.sees('(') ? cursor.inBrackets(() => (cursor.sees(')') ? [] : cursor.list(expression))) : []
    result = { kind: 'hint', input: result, name, args }
    cursor.take(',')
  }
  return result
}

function select(cursor: Cursor, windows: Windows, leadingFrom?: Relation): Relation {
  const { position } = cursor
  cursor.expect('SELECT')
  const hints: string[] = []
  while (cursor.peek().kind === 'hint') hints.push(cursor.next().value)
  if (cursor.sees('TRANSFORM', '(') && cursor.peek(cursor.closerOf(1) + 1).key === 'USING') {
    unsupported('SELECT TRANSFORM … USING', position)
  }
  const quantified = ![',', '.', 'FROM'].includes(cursor.peek(1).key)
  const distinct = quantified && cursor.takeAny('DISTINCT', 'ALL') === 'DISTINCT'
  const items = cursor.list(namedExpression)
  let input = leadingFrom ?? fromClause(cursor)
  if (cursor.take('WHERE')) input = { kind: 'filter', input, position: cursor.position, condition: expression(cursor) }
  const groups = cursor.take('GROUP', 'BY') ? grouping(cursor) : undefined
  const having = cursor.take('HAVING') ? expression(cursor) : undefined
  windowClause(cursor, windows)
  const selected: Relation = groups
    ? { kind: 'aggregate', input, grouping: groups, items, having, fromSql: true, position }
    : { kind: 'project', input, items, having, position }
  return hints.reduce(withHints, distinct ? { kind: 'distinct', input: selected, position } : selected)
}

function queryPrimary(cursor: Cursor, windows: Windows): Relation {
  const { position } = cursor
  if (cursor.sees('(')) return cursor.inBrackets(query)
  if (cursor.sees('VALUES')) return inlineTable(cursor)
  if (cursor.take('TABLE')) return { kind: 'table', name: dottedName(cursor), position }
  if (!cursor.sees('FROM')) return select(cursor, windows)
  const input = fromClause(cursor)
  return cursor.sees('SELECT') ? select(cursor, windows, input) : { kind: 'project', input, items: [STAR] }
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
function setOperations(cursor: Cursor, windows: Windows, tight: boolean): Relation {
  const operand = (): Relation => (tight ? queryPrimary(cursor, windows) : setOperations(cursor, windows, true))
  for (let left = operand(); ;) {
    const { position } = cursor
    const word = tight ? cursor.takeAny('INTERSECT') : cursor.takeAny('UNION', 'EXCEPT', 'MINUS')
    if (!word) return left
    const operator = (word === 'MINUS' ? 'except' : word.toLowerCase()) as SetOperator
    const all = cursor.takeAny('ALL', 'DISTINCT') === 'ALL'
    left = { kind: 'setOperation', operator, all, left, right: operand(), position }
  }
}

function organized(cursor: Cursor, body: Relation, windows: Windows): Relation {
  let input = body
  const { position } = cursor
  if (cursor.take('ORDER', 'BY')) {
    input = { kind: 'sort', input, order: cursor.list(ordering), global: true, fromSql: true, position }
  } else if (cursor.take('CLUSTER', 'BY')) {
    const by = cursor.list(expression)
    input = { kind: 'repartition', input, by, shuffle: true }
    input = { kind: 'sort', input, order: by.map(ascending), global: false, position }
  } else {
    if (cursor.take('DISTRIBUTE', 'BY'))
      input = { kind: 'repartition', input, by: cursor.list(expression), shuffle: true }
    if (cursor.take('SORT', 'BY')) {
      input = { kind: 'sort', input, order: cursor.list(ordering), global: false, fromSql: true, position }
    }
  }
  windowClause(cursor, windows)
  const limit = cursor.take('LIMIT') && !cursor.take('ALL') ? expression(cursor) : undefined
  if (cursor.take('OFFSET')) input = { kind: 'offset', input, position: cursor.position, count: expression(cursor) }
  if (cursor.sees('|>')) unsupported('the pipe operator |>', cursor.position)
  return limit ? { kind: 'limit', input, count: limit, position: limit.position } : input
}

/** A WITH clause, if one comes next. */
export function withClause(cursor: Cursor): Cte[] {
  if (!cursor.take('WITH')) return []
  if (cursor.sees('RECURSIVE') && cursor.seesName(1) && cursor.peek(1).key !== 'AS') {
    unsupported('recursive queries, which Spark 4.0 lacks too', cursor.position)
  }
  const seen = new Set<string>()
  return cursor.list(() => {
    const { position } = cursor
    const name = cursor.name()
    if (seen.has(name.toLowerCase())) fail('DUPLICATED_CTE_NAMES', `WITH defines \`${name}\` twice.`, position)
    seen.add(name.toLowerCase())
    const columns = cursor.sees('(') && !seesQuery(cursor) ? cursor.names() : undefined
    cursor.take('AS')
    return { name, query: { kind: 'alias', input: cursor.inBrackets(query), name, columns, position } }
  })
}

export function query(cursor: Cursor): Relation {
  return cursor.nested(() => {
    const ctes = withClause(cursor)
    const outerUses = cursor.windowUses
    const windows: Windows = new Map()
    cursor.windowUses = []
    const input = organized(cursor, setOperations(cursor, windows, false), windows)
    fillWindows(cursor.windowUses, windows)
    cursor.windowUses = outerUses
    return ctes.length > 0 ? { kind: 'with', input, ctes } : input
  })
}
