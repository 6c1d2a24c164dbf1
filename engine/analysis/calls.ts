import { type Argument, bindCall, isVolatile, type PendingLambda } from '../functions/bind'
import type { Entry } from '../functions/core/entry'
import { nameOf } from '../functions/core/names'
import { callableNames, entryOf, refusedFeature } from '../functions/table'
import { aliased, intConstant, ROW } from '../plan/build-expression'
import { fail, unsupported } from '../plan/errors'
import type { Call, Expression } from '../plan/expression'
import { findPart, hasKind, literal, mapOrder, type Typed, type Variable } from '../plan/typed'
import { STRING } from '../plan/types'
import type { Item, Names } from './columns'
import { asCondition, parsed, resolve, resolveItem, resolveItems } from './expressions'
import { sameName } from './scope'
import { suggest } from './suggestions'

function pendingLambda({ parameters, body }: Extract<Expression, { kind: 'lambda' }>, names: Names): PendingLambda {
  const keys = parameters.map((name) => name.toLowerCase())
  if (new Set(keys).size < keys.length) {
    fail('INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES', `The lambda repeats a name in (${parameters.join(', ')}).`)
  }
  return {
    kind: 'pendingLambda',
    arity: parameters.length,
    resolve(types) {
      const { analyzer } = names.context
      const own = types.map((type, i): Variable => ({
        kind: 'variable',
        id: analyzer.nextId(),
        name: keys[i],
        type,
        nullable: true,
      }))
      const variables = new Map([...(names.variables ?? []), ...own.map((one) => [one.name, one] as const)])
      const result = resolve(body, { ...names, variables })
      if (hasKind(result, 'subquery')) {
        fail('UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION', 'A lambda cannot hold a subquery.')
      }
      return { kind: 'lambda', parameters: own, body: result, type: result.type, nullable: result.nullable }
    },
  }
}

export const isNamedArgument = (argument: Expression): argument is Call =>
  argument.kind === 'call' && argument.name === '=>'

/** Puts arguments that were given as `name => value` in their places. */
function inOrder({ name, args }: Call, entry: Entry): readonly Expression[] {
  const first = args.findIndex(isNamedArgument)
  if (first < 0) return args
  const parameters = Object.entries(entry.args)
  const placed: (Expression | undefined)[] = args.slice(0, first)
  for (const argument of args.slice(first)) {
    if (!isNamedArgument(argument))
      fail('UNEXPECTED_POSITIONAL_ARGUMENT', `In \`${name}\`, named arguments must come last.`)
    const key = String((argument.args[0] as { value: string }).value)
    const place = parameters.findIndex(([known]) => sameName(known, key))
    if (place < 0) {
      fail(
        'UNRECOGNIZED_PARAMETER_NAME',
        `\`${name}\` has no parameter \`${key}\`.${suggest(key, Object.keys(entry.args))}`,
      )
    }
    if (placed[place]) fail('DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT', `In \`${name}\`, \`${key}\` is given twice.`)
    placed[place] = argument.args[1]
  }
  return Array.from(placed, (argument, place) => {
    const [key, parameter] = parameters[place]
    return argument ?? parameter.default ?? fail('REQUIRED_PARAMETER_NOT_FOUND', `\`${name}\` needs \`${key}\`.`)
  })
}

/** In a struct, `s['a']` is the field `a`. */
function namedByKey(argument: Expression): Expression {
  const key = argument.kind === 'extract' && argument.key.kind === 'literal' && argument.key.value
  return typeof key === 'string' ? aliased(argument, key) : argument
}

/** `struct(a, b)` takes its fields' names from its arguments. */
function structOfItems(items: readonly Item[], names: Names): Typed {
  const args = items.flatMap(({ expression, names: given }, i) => [
    literal(STRING, given?.[0] ?? (expression.kind === 'attribute' ? expression.name : `col${i + 1}`)),
    expression,
  ])
  return bindCall('named_struct', args, names.context.analyzer)
}

function countArguments({ args, distinct }: Call): readonly Expression[] {
  const only = args.length === 1 && !distinct ? parsed(args[0]) : undefined
  if (only?.kind !== 'star') return args
  if (only.qualifier.length === 0 && !only.except) return [intConstant(1)]
  return fail('INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT', 'Write count(*), or list the columns.')
}

function checkAggregate(call: Typed): Typed {
  if (call.kind !== 'aggregate') return call
  if (call.args.some((argument) => hasKind(argument, 'aggregate'))) {
    fail(
      'NESTED_AGGREGATE_FUNCTION',
      `\`${nameOf(call)}\` has an aggregate inside it. Compute the inner one in a subquery.`,
    )
  }
  if (call.args.some((argument) => hasKind(argument, 'window'))) {
    fail(
      'WINDOW_FUNCTION_INSIDE_AGGREGATE',
      `\`${nameOf(call)}\` has a window inside it. Compute the window in a subquery.`,
    )
  }
  if (call.args.some((argument) => findPart(argument, isVolatile))) {
    fail('AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION', `\`${nameOf(call)}\` has a random value inside it.`)
  }
  return call
}

function aggregateFilter(filter: Expression, names: Names): Typed {
  const condition = asCondition(resolve(filter, names), names, 'INVALID_AGGREGATE_FILTER.NOT_BOOLEAN')
  if (hasKind(condition, 'aggregate'))
    fail('INVALID_AGGREGATE_FILTER.CONTAINS_AGGREGATE', 'FILTER cannot hold an aggregate.')
  if (hasKind(condition, 'window'))
    fail('INVALID_AGGREGATE_FILTER.CONTAINS_WINDOW_FUNCTION', 'FILTER cannot hold a window.')
  if (findPart(condition, isVolatile)) fail('INVALID_AGGREGATE_FILTER.NON_DETERMINISTIC', 'FILTER cannot be random.')
  return condition
}

function unknownFunction(name: string, known: Iterable<string>): never {
  const feature = refusedFeature(name)
  if (feature) unsupported(`${feature}, which \`${name}\` needs`)
  fail('UNRESOLVED_ROUTINE', `There is no function \`${name}\`.${suggest(name, [...known, ...callableNames()], false)}`)
}

/** `windowed` is set for the function that stands before OVER. */
export function resolveCall(call: Call, outerNames: Names, windowed = false): Typed {
  const { analyzer } = outerNames.context
  const name = call.name.toLowerCase()
  if (name === ROW) return structOfItems(resolveItems(call.args.map(namedByKey), outerNames), outerNames)
  const udf = analyzer.catalog.functions.get(name)
  if (udf) return resolve({ kind: 'udf', ...udf, args: call.args }, outerNames)
  const entry = (!name.startsWith('$') && entryOf(name)) || unknownFunction(name, analyzer.catalog.functions.keys())
  if (entry.kind === 'analytic' && !windowed) {
    fail('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `\`${name}\` is a window function, so it needs OVER.`)
  }
  const groups = entry.kind === 'aggregate' && !windowed && outerNames.inAggregates
  const names = groups ? { ...groups, variables: outerNames.variables } : outerNames
  if (name === 'struct') {
    const items = resolveItems(call.args.map(namedByKey), names)
    return {
      ...structOfItems(items, names),
      label: `struct(${items.map(({ expression }) => nameOf(expression)).join(', ')})`,
    }
  }
  const args = (name === 'count' ? countArguments(call) : inOrder(call, entry)).flatMap((written): Argument[] => {
    const argument = parsed(written)
    if (argument.kind === 'lambda') return [pendingLambda(argument, names)]
    return resolveItem(argument, names).map(({ expression }) => expression)
  })
  const bound = bindCall(name, args, analyzer.forCall(call), {
    ...(call.distinct && { distinct: true }),
    ...(call.ignoreNulls && { ignoreNulls: true }),
    ...(call.filter && { filter: aggregateFilter(call.filter, names) }),
    ...(call.withinGroup && { withinGroup: mapOrder(call.withinGroup, (key) => resolve(key, names)) }),
  })
  return windowed ? bound : checkAggregate(bound)
}
