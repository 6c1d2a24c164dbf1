import { booleanConstant, call, textConstant } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Call, Expression } from '../plan/expression'
import type { Cursor } from './cursor'
import { dataType } from './data-types'
import { expression, namedExpression, ordering, valueExpression } from './expressions'
import { windowSpecification } from './windows'

/** Parses what stands between a call's brackets, or gives undefined, with nothing taken, for plain arguments. */
type SpecialForm = (cursor: Cursor, name: string) => Expression | undefined

/** Whether one of these words stands in the call's own brackets, which are open, before any comma. */
function hasWord(cursor: Cursor, ...keys: readonly string[]): boolean {
  for (let ahead = 0; ; ahead++) {
    const { key, kind } = cursor.peek(ahead)
    if (keys.includes(key)) return true
    if (key === ')' || key === ',' || kind === 'end') return false
    if (key === '(') ahead = cursor.closerOf(ahead)
  }
}

const cast: SpecialForm = (cursor, name) => {
  const child = expression(cursor)
  cursor.expect('AS')
  return { kind: 'cast', child, to: dataType(cursor), safe: name === 'try_cast' }
}

/** `f(a WORD b WORD c)`, where all but the first word are optional. */
function withWords(name: string, ...words: readonly string[]): SpecialForm {
  return (cursor) => {
    if (!hasWord(cursor, words[0])) return undefined
    const args = [valueExpression(cursor)]
    for (const word of words) if (cursor.take(word)) args.push(valueExpression(cursor))
    return call(name, ...args)
  }
}

const extract: SpecialForm = (cursor) => {
  if (cursor.peek(1).key !== 'FROM') return undefined
  const unit = textConstant(cursor.next().value)
  cursor.next()
  return call('extract', unit, valueExpression(cursor))
}

const trim: SpecialForm = (cursor) => {
  if (!hasWord(cursor, 'FROM')) return undefined
  const side = cursor.takeAny('BOTH', 'LEADING', 'TRAILING') ?? 'BOTH'
  const characters = cursor.sees('FROM') ? [] : [valueExpression(cursor)]
  cursor.expect('FROM')
  return call({ BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' }[side], ...characters, valueExpression(cursor))
}

const firstOrLast: SpecialForm = (cursor, name) => {
  if (!hasWord(cursor, 'IGNORE')) return undefined
  const value = expression(cursor)
  cursor.expect('IGNORE', 'NULLS')
  return call(name, value, booleanConstant(true))
}

/** `dateadd(DAY, 1, t)`: with three arguments, the first is a unit and not a column. */
function withUnit(target: string): SpecialForm {
  return (cursor, name) => {
    let commas = 0
    for (let ahead = 0; cursor.peek(ahead).key !== ')' && cursor.peek(ahead).kind !== 'end'; ahead++) {
      if (cursor.peek(ahead).key === ',') commas++
      if (cursor.peek(ahead).key === '(') ahead = cursor.closerOf(ahead)
    }
    if (commas !== 2) return undefined
    if (cursor.peek().kind !== 'word' || cursor.peek(1).key !== ',') {
      const detail = `The first argument of \`${name}\` must be a unit without quotes, such as DAY.`
      fail('INVALID_PARAMETER_VALUE.DATETIME_UNIT', detail, cursor.position)
    }
    const unit = textConstant(cursor.name())
    cursor.next()
    return call(target, unit, ...cursor.list(expression))
  }
}

const SPECIAL_FORMS = new Map<string, SpecialForm>([
  ['cast', cast],
  ['try_cast', cast],
  ['extract', extract],
  ['trim', trim],
  ['position', withWords('locate', 'IN')],
  ['substring', withWords('substring', 'FROM', 'FOR')],
  ['substr', withWords('substring', 'FROM', 'FOR')],
  ['overlay', withWords('overlay', 'PLACING', 'FROM', 'FOR')],
  ...['first', 'last', 'any_value'].map((name) => [name, firstOrLast] as const),
  ...['timestampadd', 'dateadd', 'date_add'].map((name) => [name, withUnit('timestampadd')] as const),
  ...['timestampdiff', 'datediff', 'date_diff', 'timediff'].map((name) => [name, withUnit('timestampdiff')] as const),
])

/** An argument given by name, as in `upperChar => 'Q'`, becomes a call of `=>`. */
export function argument(cursor: Cursor): Expression {
  if (!cursor.seesName() || cursor.peek(1).key !== '=>') return expression(cursor)
  const name = textConstant(cursor.name())
  cursor.next()
  return call('=>', name, expression(cursor))
}

function plainCall(cursor: Cursor, name: string): Call {
  const quantified = !['.', ',', ')'].includes(cursor.peek(1).key)
  const distinct = quantified && cursor.takeAny('DISTINCT', 'ALL') === 'DISTINCT'
  const args = cursor.sees(')') ? [] : cursor.list(name.toLowerCase() === 'struct' ? namedExpression : argument)
  return { ...call(name, ...args), ...(distinct && { distinct }) }
}

function withClauses(cursor: Cursor, start: Call): Call {
  let result = start
  if (cursor.take('WITHIN', 'GROUP')) {
    result = { ...result, withinGroup: cursor.inBrackets(() => (cursor.expect('ORDER', 'BY'), cursor.list(ordering))) }
  }
  if (cursor.take('FILTER', '(', 'WHERE')) {
    result = { ...result, filter: expression(cursor) }
    cursor.expect(')')
  }
  if (cursor.take('IGNORE', 'NULLS')) return { ...result, ignoreNulls: true }
  return cursor.take('RESPECT', 'NULLS') ? { ...result, ignoreNulls: false } : result
}

/** The brackets after a function's name, and the clauses after them. */
export function functionCall(cursor: Cursor, name: string): Expression {
  const { position } = cursor
  const lower = name.toLowerCase()
  const inner = cursor.inBrackets(() =>
    cursor.nested(() => SPECIAL_FORMS.get(lower)?.(cursor, lower) ?? plainCall(cursor, name)),
  )
  if (inner.kind !== 'call') return inner
  const called = withClauses(cursor, inner)
  const isWindow =
    cursor.sees('OVER') && (cursor.peek(1).key === '(' || cursor.seesName(1)) && !cursor.sees('OVER', 'FROM')
  if (!isWindow) return called
  cursor.next()
  return { kind: 'window', call: { ...called, position }, window: windowSpecification(cursor) }
}
