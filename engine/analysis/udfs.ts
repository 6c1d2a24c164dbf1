/** Calls of the user's own functions. */
import { nameOf } from '../functions/core/names'
import { call } from '../plan/build-expression'
import { fail } from '../plan/errors'
import type { Expression, WindowOf } from '../plan/expression'
import type { Typed } from '../plan/typed'
import { isNamedArgument } from './calls'
import type { Names } from './columns'
import { resolve, resolveItems } from './expressions'

type UdfUse = Extract<Expression, { kind: 'udf' }>

export function resolveUdf(use: UdfUse, names: Names, window?: WindowOf<Expression>): Typed {
  const { name, returns, aggregates } = use
  const type = typeof returns === 'string' ? names.context.analyzer.parseType(returns) : returns
  const { python } = use.closure
  const named = python ? use.args.filter(isNamedArgument) : []
  const byPlace = use.args.slice(0, use.args.length - named.length)
  if (named.length > 0 && byPlace.some(isNamedArgument))
    fail('UNEXPECTED_POSITIONAL_ARGUMENT', `In \`${name}\`, named arguments must come last.`)
  const keywords = named.map(({ args: [key] }) => String((key as { value: string }).value))
  const closure = named.length > 0 ? { id: 0, python: { ...python!, keywords } } : use.closure
  const written = [...byPlace, ...named.map(({ args }) => args[1])]
  const args = resolveItems(written, (aggregates && names.inAggregates) || names).map((item) => item.expression)
  const shown = args.map(
    (one, i) => (i < args.length - named.length ? '' : `${keywords.at(i - args.length)} => `) + nameOf(one),
  )
  const bound = { kind: 'udf', name, closure, args, type, nullable: true } as const
  if (!aggregates) return named.length > 0 ? { ...bound, label: `${name}(${shown.join(', ')})` } : bound
  const rows = call('collect_list', call('struct', ...written))
  const group = resolve(window ? { kind: 'window', call: rows, window } : rows, names)
  return { ...bound, args: [group], label: `${name}(${shown.join(', ')})` }
}

/** Undefined unless the function before OVER is an aggregate of the user's. */
export function resolveWindowedUdf(
  { call: over, window }: Extract<Expression, { kind: 'window' }>,
  names: Names,
): Typed | undefined {
  const registered = over.kind === 'call' && names.context.analyzer.catalog.functions.get(over.name.toLowerCase())
  const use: Expression = registered ? { kind: 'udf', ...registered, args: over.args } : over
  return use.kind === 'udf' && use.aggregates ? resolveUdf(use, names, window) : undefined
}
