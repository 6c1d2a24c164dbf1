import { balanced, booleanConstant, call, rowValues, textConstant } from '../plan/build-expression'
import { fail, unsupported } from '../plan/errors'
import type { Expression, Ordering } from '../plan/expression'
import type { Cursor } from './cursor'
import { dataType } from './data-types'
import { numberLiteral } from './literals'
import { optionalAlias } from './names'
import { primary } from './primaries'
import { query, seesQuery } from './queries'

/** Each operator's strength, and the function that it stands for. */
const OPERATORS = new Map<string, readonly [strength: number, name: string]>([
  ...['=', '<=>', '<', '<=', '>', '>='].map((symbol) => [symbol, [1, symbol]] as const),
  ['==', [1, '=']],
  ['<>', [1, '!=']],
  ['!=', [1, '!=']],
  ['!<', [1, '>=']],
  ['!>', [1, '<=']],
  ['|', [2, '|']],
  ['^', [3, '^']],
  ['&', [4, '&']],
  ...['<<', '>>', '>>>'].map((symbol) => [symbol, [5, symbol]] as const),
  ['+', [6, '+']],
  ['-', [6, '-']],
  ['||', [6, 'concat']],
  ...['*', '/', '%'].map((symbol) => [symbol, [7, symbol]] as const),
  ['DIV', [7, 'div']],
])

const PREFIXES = { '-': '(-)', '+': 'positive', '~': '~' }

function postfixed(cursor: Cursor, start: Expression): Expression {
  for (let child = start; ;) {
    const { position } = cursor
    if (cursor.take('[')) {
      child = { kind: 'extract', child, key: expression(cursor), position }
      cursor.expect(']')
    } else if (cursor.take('.')) {
      const name = cursor.name()
      child =
        child.kind === 'column'
          ? { ...child, parts: [...child.parts, name] }
          : { kind: 'extract', child, key: textConstant(name), position }
    } else if (cursor.take('::')) child = { kind: 'cast', child, to: dataType(cursor), position }
    else if (cursor.sees('COLLATE') && cursor.seesName(1)) unsupported('collations', position)
    else return child
  }
}

function operand(cursor: Cursor): Expression {
  const { position } = cursor
  if (cursor.sees('-') && cursor.peek(1).kind === 'number') return postfixed(cursor, numberLiteral(cursor))
  const prefix = cursor.takeAny('-', '+', '~')
  if (prefix) return { ...call(PREFIXES[prefix], cursor.nested(operand)), position }
  return postfixed(cursor, primary(cursor))
}

/** An expression with no AND, OR, NOT or predicate outside brackets. */
export function valueExpression(cursor: Cursor, atLeast = 1): Expression {
  let left = operand(cursor)
  for (;;) {
    const { position } = cursor
    const [strength, name] = OPERATORS.get(cursor.peek().key) ?? [0, '']
    if (strength < atLeast) return left
    cursor.next()
    left = { ...call(name, left, valueExpression(cursor, strength + 1)), position }
  }
}

const negatedIf = (negated: boolean, test: Expression): Expression => (negated ? call('not', test) : test)

function membership(cursor: Cursor, value: Expression): Expression {
  if (!seesQuery(cursor)) return call('in', value, ...cursor.inBrackets(() => cursor.list(expression)))
  return { kind: 'inSubquery', values: rowValues(value), query: cursor.inBrackets(query) }
}

function likeness(cursor: Cursor, name: string, value: Expression, negated: boolean): Expression {
  const quantifier = cursor.peek(1).key === '(' ? cursor.takeAny('ANY', 'SOME', 'ALL') : undefined
  if (quantifier) {
    const tests = cursor.inBrackets(() => cursor.list(() => negatedIf(negated, call(name, value, expression(cursor)))))
    return balanced(tests, (a, b) => call(quantifier === 'ALL' ? 'and' : 'or', a, b))
  }
  const pattern = valueExpression(cursor)
  if (!cursor.take('ESCAPE')) return negatedIf(negated, call(name, value, pattern))
  const { position } = cursor
  const escape = cursor.string()
  if (escape.length !== 1) fail('INVALID_ESC', `The escape string '${escape}' must be one character.`, position)
  return negatedIf(negated, call(name, value, pattern, textConstant(escape)))
}

function isTest(cursor: Cursor, value: Expression): Expression {
  const negated = cursor.takeAny('NOT', '!') !== undefined
  if (cursor.take('DISTINCT', 'FROM')) return negatedIf(!negated, call('<=>', value, valueExpression(cursor)))
  const what = cursor.expectAny('NULL', 'TRUE', 'FALSE', 'UNKNOWN')
  if (what === 'NULL' || what === 'UNKNOWN') return call(negated ? 'isnotnull' : 'isnull', value)
  return negatedIf(negated, call('<=>', value, booleanConstant(what === 'TRUE')))
}

const PREDICATES = ['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP']

function predicateOn(cursor: Cursor, value: Expression): Expression | undefined {
  if (cursor.take('IS')) return isTest(cursor, value)
  const negated = cursor.seesAny('NOT', '!') && PREDICATES.includes(cursor.peek(1).key)
  if (negated) cursor.next()
  const name = cursor.takeAny(...PREDICATES)?.toLowerCase()
  if (!name) return undefined
  if (name === 'like' || name === 'ilike') return likeness(cursor, name, value, negated)
  if (name === 'in') return negatedIf(negated, membership(cursor, value))
  if (name !== 'between') return negatedIf(negated, call('rlike', value, valueExpression(cursor)))
  const lower = valueExpression(cursor)
  cursor.expect('AND')
  return negatedIf(negated, call('between', value, lower, valueExpression(cursor)))
}

function negation(cursor: Cursor): Expression {
  const { position } = cursor
  if (cursor.takeAny('NOT', '!')) return { ...call('not', cursor.nested(negation)), position }
  const value = valueExpression(cursor)
  const predicate = predicateOn(cursor, value)
  return predicate ? { ...predicate, position } : value
}

function chain(cursor: Cursor, keyword: string, term: (cursor: Cursor) => Expression): Expression {
  const { position } = cursor
  const terms = [term(cursor)]
  while (cursor.take(keyword)) terms.push(term(cursor))
  return balanced(terms, (a, b) => ({ ...call(keyword.toLowerCase(), a, b), position }))
}

export function expression(cursor: Cursor): Expression {
  return cursor.nested(() => chain(cursor, 'OR', () => chain(cursor, 'AND', negation)))
}

/** An expression with an optional alias, or several for a generator: `explode(m) AS (k, v)`. */
export function namedExpression(cursor: Cursor): Expression {
  const child = expression(cursor)
  if (cursor.sees('AS', '(')) return (cursor.next(), { kind: 'alias', child, names: cursor.names() })
  const name = optionalAlias(cursor, 'column')
  return name === undefined ? child : { kind: 'alias', child, names: [name] }
}

export function ordering(cursor: Cursor): Ordering<Expression> {
  const key = expression(cursor)
  const descending = cursor.takeAny('ASC', 'DESC') === 'DESC'
  const nullsFirst = cursor.take('NULLS') ? cursor.expectAny('FIRST', 'LAST') === 'FIRST' : !descending
  return { expression: key, descending, nullsFirst }
}
