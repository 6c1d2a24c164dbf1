/** Resolves a call: counts its arguments, casts them, and finds its type and name. */
import { fail } from '../plan/errors'
import type { Ordering } from '../plan/expression'
import { printOrdering } from '../plan/print-typed'
import { sameExpression } from '../plan/same-expression'
import { findPart, type Lambda, literal, type Typed, type TypedCall, type Variable } from '../plan/typed'
import { type DataType, typeSql } from '../plan/types'
import { castTo } from './casting/cast-rules'
import type { BindSite, Entry, Environment } from './core/entry'
import { nameOf } from './core/names'
import type { Parameter } from './core/parameters'
import { entryOf } from './table'

/** A lambda whose body can be resolved only once the function has said what its parameters are. */
export interface PendingLambda {
  readonly kind: 'pendingLambda'
  readonly arity: number
  resolve(types: readonly DataType[]): Lambda
}

export type Argument = Typed | PendingLambda

export interface Clauses {
  readonly distinct?: boolean
  readonly filter?: Typed
  readonly ignoreNulls?: boolean
  readonly withinGroup?: readonly Ordering<Typed>[]
}

export function isVolatile(part: Typed): boolean {
  if (part.kind === 'partitionValue') return part.name !== 'spark_partition_id'
  const entry = part.kind === 'scalar' ? entryOf(part.name) : undefined
  return entry?.kind === 'scalar' && entry.volatile === true
}

/** Whether the expression has one value, which is known before the query runs. */
export function isFoldable(expression: Typed): boolean {
  return !findPart(expression, (part) => !['literal', 'cast', 'scalar'].includes(part.kind) || isVolatile(part))
}

export const implicitCast = (expression: Typed, type: DataType, { ansi }: Environment): Typed =>
  castTo(expression, type, ansi ? 'ansi' : 'legacy', true)

function checkCount(name: string, parameters: readonly Parameter[], count: number): void {
  const least = parameters.reduce((sum, { optional, rest }) => sum + (rest ?? (optional ? 0 : 1)), 0)
  const most = parameters.some(({ rest }) => rest !== undefined) ? Infinity : parameters.length
  if (count >= least && count <= most) return
  const range = most === least ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`
  fail(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `\`${name}\` takes ${range} argument${most === 1 ? '' : 's'}, not ${count}.`,
  )
}

function bindLambda(name: string, argument: Argument, parameter: Parameter, before: readonly Typed[]): Typed {
  if (!parameter.lambda) {
    if (argument.kind !== 'pendingLambda') return argument
    fail('INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION', `\`${name}\` takes no lambda there.`)
  }
  const types = parameter.lambda.types(before.map(({ type }) => type))
  if (argument.kind === 'lambda') return argument
  if (argument.kind !== 'pendingLambda') {
    return { kind: 'lambda', parameters: [], body: argument, type: argument.type, nullable: argument.nullable }
  }
  if (argument.arity > types.length || argument.arity < (parameter.lambda.atLeast ?? types.length)) {
    const detail = `The lambda of \`${name}\` takes ${types.length} parameters, not ${argument.arity}.`
    fail('INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH', detail)
  }
  return argument.resolve(types.slice(0, argument.arity))
}

function converted(argument: Typed, type: DataType, environment: Environment): Typed {
  if (argument.kind !== 'lambda') return implicitCast(argument, type, environment)
  return { ...argument, type, body: implicitCast(argument.body, type, environment) }
}

function bindArguments(name: string, entry: Entry, given: readonly Argument[], environment: Environment): Typed[] {
  const named = Object.entries(entry.args)
  checkCount(name, Object.values(entry.args), given.length)
  const defaults = named.slice(given.length).flatMap(([, parameter]) => parameter.default ?? [])
  const bound: Typed[] = []
  for (const [i, written] of [...given, ...defaults].entries()) {
    const [key, parameter] = named[Math.min(i, named.length - 1)]
    const argument = bindLambda(name, written, parameter, bound)
    const type = parameter.accepts(argument.type) ? argument.type : parameter.convert(argument.type)
    const subject = (): string => `The argument \`${key}\` of \`${name}\` must be`
    if (!type) {
      const found = `\`${nameOf(argument)}\` is ${typeSql(argument.type)}`
      fail('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', `${subject()} ${parameter.describe}, but ${found}.`)
    }
    const cast = converted(argument, type, environment)
    if (parameter.constant && !isFoldable(cast)) {
      fail('DATATYPE_MISMATCH.NON_FOLDABLE_INPUT', `${subject()} a constant, not \`${nameOf(argument)}\`.`)
    }
    bound.push(parameter.constant ? { ...literal(type, environment.evaluate(cast)), label: nameOf(argument) } : cast)
  }
  return bound
}

function siteOf(name: string, args: readonly Typed[], environment: Environment, clauses: Clauses): BindSite {
  const { ansi, zone } = environment
  return {
    name,
    args,
    types: args.map(({ type }) => type),
    withinGroup: clauses.withinGroup,
    ansi,
    zone,
    environment,
    call: (other, ...inner) => bindCall(other, inner, environment),
    cast: (expression, type, mode) => castTo(expression, type, mode ?? (ansi ? 'ansi' : 'legacy'), true),
    lambda(types, build) {
      const parameters = types.map((type): Variable => ({
        kind: 'variable',
        id: environment.nextId(),
        name: 'x',
        type,
        nullable: true,
      }))
      const body = build(...parameters)
      return { kind: 'lambda', parameters, body, type: body.type, nullable: body.nullable }
    },
    mismatch: (subclass, detail) => fail(`DATATYPE_MISMATCH.${subclass}`, `In \`${name}\`: ${detail}`),
  }
}

function labelOf(entry: Entry, site: BindSite, { distinct, filter, withinGroup }: Clauses): string {
  const args = site.args.map((argument, i) => (distinct && i === 0 ? 'DISTINCT ' : '') + nameOf(argument))
  const { label = site.name } = entry
  const call = typeof label === 'string' ? `${label}(${args.join(', ')})` : label(args, site)
  const order = withinGroup?.map((key) => printOrdering(key, nameOf).replace(/ ASC NULLS FIRST| NULLS LAST/, ''))
  return (
    call +
    (order ? ` WITHIN GROUP (ORDER BY ${order.join(', ')})` : '') +
    (filter ? ` FILTER (WHERE ${nameOf(filter)})` : '')
  )
}

function checkClauses(name: string, entry: Entry, { distinct, filter, ignoreNulls, withinGroup }: Clauses): void {
  const own = entry.kind === 'macro' ? undefined : entry.clauses
  const refused = [
    distinct && entry.kind !== 'aggregate' && 'DISTINCT',
    filter && entry.kind !== 'aggregate' && 'FILTER',
    ignoreNulls && !own?.ignoreNulls && 'IGNORE NULLS',
    withinGroup && !own?.withinGroup && 'WITHIN GROUP',
  ].find(Boolean)
  if (refused) fail('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', `\`${name}\` does not take ${refused}.`)
  if (own?.withinGroup === 'required' && withinGroup?.length !== 1) {
    fail('INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING', `\`${name}\` needs WITHIN GROUP (ORDER BY one key).`)
  }
}

/** `name` must be in the table, in lower case. */
export function bindCall(
  name: string,
  given: readonly Argument[],
  environment: Environment,
  clauses: Clauses = {},
): Typed {
  const entry = entryOf(name)!
  checkClauses(name, entry, clauses)
  let site = siteOf(name, bindArguments(name, entry, given, environment), environment, clauses)
  const label = labelOf(entry, site, clauses)
  const isArgument = ({ expression }: Ordering<Typed>): boolean =>
    given.some((one) => one.kind !== 'pendingLambda' && sameExpression(one, expression))
  if (clauses.distinct && clauses.withinGroup?.every(isArgument) === false) {
    fail(
      'INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT',
      `With DISTINCT, \`${name}\` can be ordered only by its argument.`,
    )
  }
  if (entry.unify) {
    const types = entry.unify(site)
    const args = site.args.map((argument, i) => converted(argument, types[i] ?? argument.type, environment))
    site = siteOf(name, args, environment, clauses)
  }
  const expanded = entry.expand?.(site.args, site)
  if (expanded || entry.kind === 'macro') {
    // Such an expression is no longer the column that it may have expanded to.
    const result = expanded!.kind === 'attribute' ? castTo(expanded!, expanded!.type, 'ansi', false) : expanded!
    return { ...result, label }
  }
  const { kind, returns, nullable = site.args.some((argument) => argument.nullable) } = entry
  return {
    kind,
    name,
    args: site.args,
    ...clauses,
    type: typeof returns === 'function' ? returns(site) : returns,
    nullable: typeof nullable === 'function' ? nullable(site) : nullable,
    label,
  } satisfies TypedCall
}
