/** Gives an expression its meaning and its type. */
import { implicitCast } from '../functions/bind'
import { castTo } from '../functions/casting/cast-rules'
import { nameOf } from '../functions/core/names'
import { at, fail, MAX_NESTING, tooDeep } from '../plan/errors'
import type { Expression } from '../plan/expression'
import { hasKind, literal, type Typed } from '../plan/typed'
import { BOOLEAN, typeSql } from '../plan/types'
import { parseExpression } from '../sql'
import { resolveCall } from './calls'
import { expandStar, extract, findColumn, type Item, missingColumn, type Names } from './columns'
import { resolveSubquery } from './subqueries'
import { typedText } from './typed-text'
import { resolveUdf, resolveWindowedUdf } from './udfs'
import { resolveWindow } from './windows'

let depth = 0

export const parsed = (expression: Expression): Expression =>
  expression.kind === 'text' ? parseExpression(expression.sql) : expression

function resolveKind(expression: Expression, names: Names): Typed {
  const { context } = names
  const { analyzer } = context
  switch (expression.kind) {
    case 'literal':
      return literal(expression.type, expression.value)
    case 'typedText':
      return typedText(expression.type, expression.text, analyzer)
    case 'column':
      return findColumn(expression, names) ?? missingColumn(expression.parts, names.scopes[0])
    case 'call':
      return { ...resolveCall(expression, names), position: expression.position }
    case 'alias':
      return resolve(expression.child, names)
    case 'cast': {
      const { child, to, safe, position } = expression
      const type = typeof to === 'string' ? analyzer.parseType(to) : to
      const value = resolve(child, names)
      const special =
        value.kind === 'literal' &&
        typeof value.value === 'string' &&
        typedText(type, value.value, analyzer, 'specialOnly')
      const cast = castTo(value, type, safe ? 'try' : analyzer.ansi ? 'ansi' : 'legacy', false)
      return special ? { ...special, label: nameOf(cast) } : { ...cast, position }
    }
    case 'window':
      return resolveWindowedUdf(expression, names) ?? resolveWindow(expression.call, expression.window, names)
    case 'extract':
      return {
        ...extract(resolve(expression.child, names), resolve(expression.key, names), context),
        position: expression.position,
      }
    case 'text':
      return resolve(parsed(expression), names)
    case 'scalarSubquery':
    case 'exists':
    case 'inSubquery':
      return resolveSubquery(expression, names)
    case 'udf':
      return resolveUdf(expression, names)
    case 'star':
      return fail('INVALID_USAGE_OF_STAR_OR_REGEX', 'A star can stand only in a select list or a call.')
    case 'lambda':
      return fail(
        'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
        'A lambda can only be passed to a function.',
      )
    case 'ordering':
      return fail('UNSUPPORTED_EXPR_FOR_OPERATOR', '`asc` and `desc` belong in `orderBy`.')
  }
}

export function resolve(expression: Expression, names: Names): Typed {
  try {
    if (++depth > MAX_NESTING) tooDeep('The expression', expression.position)
    return at(expression.position, () => resolveKind(expression, names))
  } finally {
    depth--
  }
}

/** The name that a column keeps through a cast, and that a struct's field gives to its column. */
function keptName(expression: Expression, value: Typed): string | undefined {
  if (expression.kind === 'cast' && value.kind === 'cast') return keptName(expression.child, value.child)
  return expression.kind === 'column' ? expression.parts.at(-1) : undefined
}

/** One item of a select list, or many for a star. */
export function resolveItem(written: Expression, names: Names): Item[] {
  const expression = parsed(written)
  if (expression.kind === 'star') return at(expression.position, () => expandStar(expression, names))
  const value = resolve(expression, names)
  if (expression.kind === 'alias') return [{ expression: value, names: expression.names }]
  const name = value.kind === 'attribute' && !value.label ? undefined : keptName(expression, value)
  return [{ expression: value, names: name === undefined ? undefined : [name] }]
}

export function resolveItems(expressions: readonly Expression[], names: Names): Item[] {
  return expressions.flatMap((expression) => resolveItem(expression, names))
}

/** Refuses what can stand only in a select list. */
export function requireNoGenerator(expression: Typed): Typed {
  if (!hasKind(expression, 'generator')) return expression
  return fail(
    'UNSUPPORTED_GENERATOR.OUTSIDE_SELECT',
    `\`${nameOf(expression)}\` makes rows, so it must be a select item of its own.`,
  )
}

export function asCondition(
  condition: Typed,
  { context }: Names,
  errorClass = 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN',
): Typed {
  const { type } = condition
  if (type.kind === 'boolean' || type.kind === 'void')
    return implicitCast(requireNoGenerator(condition), BOOLEAN, context.analyzer)
  return fail(errorClass, `The condition \`${nameOf(condition)}\` is ${typeSql(type)}, not BOOLEAN.`)
}
