/** Spark Connect's expressions as the engine's. */
import { Column, nameExpression, nameParts } from '../../../api/column'
import { call, column, constant, textConstant } from '../../../plan/build-expression'
import type { ClosureRef } from '../../../plan/closure'
import { fail, unsupported } from '../../../plan/errors'
import type { Bound, Expression, Frame, Ordering, Udf } from '../../../plan/expression'
import type { Relation } from '../../../plan/relation'
import { BIGINT, type DataType, INT } from '../../../plan/types'
import { parseDataType } from '../../../sql'
import { typeFromMessage } from '../../protocol/data-types'
import { literalFromMessage } from '../../protocol/literals'
import type { Decoded } from '../../protocol/messages'

/** The relations that a subquery may name, by their plan ids. */
export type References = ReadonlyMap<bigint, Relation>

/** The ids of a client's plans are kept below 0, apart from those of the note's own DataFrames. */
export const planIdOf = (id: bigint | undefined): number | undefined => (id === undefined ? id : -1 - Number(id))

export const typeOf = (message: Decoded<'DataType'> | undefined): DataType => typeFromMessage(message, parseDataType)

export function required<T>(part: T | undefined, what: string): T {
  return part ?? fail('INVALID_PLAN_INPUT', `The plan lacks ${what}.`)
}

export function literalOf(message: Decoded<'Expression.Literal'> | undefined): Expression & { kind: 'literal' } {
  return { kind: 'literal', ...literalFromMessage(required(message, 'a literal')) }
}

const AGGREGATE = 202
/** PySpark's numbers for the kinds of function that `python/worker.py` runs. */
const EVAL_TYPES = [100, 101, 200, 201, AGGREGATE, 204, 205, 206, 207, 209, 210]

export function udfOf(message: Decoded<'CommonInlineUserDefinedFunction'> | undefined): Udf & { returns: DataType } {
  const { functionName: name, pythonUdf } = required(message, 'a function')
  const { command, evalType, pythonVer: version, outputType } = required(pythonUdf, 'a Python function')
  if (!EVAL_TYPES.includes(evalType)) unsupported(`Python functions of the kind ${evalType}`)
  const closure: ClosureRef = { id: 0, python: { command: Buffer.from(command).toString('base64'), evalType, version } }
  return { name, closure, returns: typeOf(outputType), ...(evalType === AGGREGATE && { aggregates: true }) }
}

export function orderingOf(order: Decoded<'Expression.SortOrder'>, references: References): Ordering<Expression> {
  const descending = order.direction === 'SORT_DIRECTION_DESCENDING'
  const nullsFirst =
    order.nullOrdering === 'SORT_NULLS_UNSPECIFIED' ? !descending : order.nullOrdering === 'SORT_NULLS_FIRST'
  return { expression: expressionOf(order.child, references), descending, nullsFirst }
}

function frameOf(
  { frameType, lower, upper }: Decoded<'Expression.Window.WindowFrame'>,
  references: References,
): Frame<Expression> {
  const boundOf = (bound: typeof lower, unbounded: 'unboundedPreceding' | 'unboundedFollowing'): Bound<Expression> => {
    if (!bound?.value) return { kind: bound?.currentRow ? 'currentRow' : unbounded }
    const offset = expressionOf(bound.value, references)
    if (offset.kind !== 'literal' || !['int', 'bigint'].includes(offset.type.kind)) return { kind: 'following', offset }
    const steps = BigInt(offset.value as number)
    const size = steps < 0n ? -steps : steps
    return {
      kind: steps < 0n ? 'preceding' : 'following',
      offset: size < 2n ** 31n ? constant(INT, Number(size)) : constant(BIGINT, size),
    }
  }
  return {
    unit: frameType === 'FRAME_TYPE_ROW' ? 'rows' : 'range',
    start: boundOf(lower, 'unboundedPreceding'),
    end: boundOf(upper, 'unboundedFollowing'),
  }
}

/** The functions that take as one more argument what SQL writes as IGNORE NULLS, and its place. */
const IGNORES_NULLS: Readonly<Record<string, number>> = { nth_value: 2, lag: 3, lead: 3 }

function callOf(name: string, args: readonly Expression[], distinct: boolean): Expression {
  if (name === '==') return call('=', ...args)
  const flag = args[IGNORES_NULLS[name]]
  if (flag?.kind === 'literal') return { ...call(name, ...args.slice(0, -1)), ignoreNulls: flag.value === true }
  return { kind: 'call', name, args, ...(distinct && { distinct }) }
}

function regexColumns({ colName, planId }: Decoded<'Expression.UnresolvedRegex'>): Expression {
  const [, table, matching] = /^(?:(.+)\.)?`(.+)`$/s.exec(colName) ?? []
  if (matching === undefined) return nameExpression(colName, planIdOf(planId))
  return { kind: 'star', qualifier: table ? nameParts(table) : [], matching }
}

function subqueryOf({ planId, subqueryType }: Decoded<'SubqueryExpression'>, references: References): Expression {
  const query = required(references.get(planId), 'the relation of a subquery')
  if (subqueryType === 'SUBQUERY_TYPE_SCALAR') return { kind: 'scalarSubquery', query }
  return subqueryType === 'SUBQUERY_TYPE_EXISTS' ? { kind: 'exists', query } : unsupported('a table as an argument')
}

export function expressionOf(given: Decoded<'Expression'> | undefined, references: References): Expression {
  const message = required(given, 'an expression')
  const of = (inner: Decoded<'Expression'> | undefined): Expression => expressionOf(inner, references)
  const { unresolvedAttribute: attribute, unresolvedFunction: called, unresolvedStar: star } = message
  const { alias, cast, window, updateFields, lambdaFunction, callFunction } = message
  if (message.literal) return literalOf(message.literal)
  if (attribute) {
    if (attribute.isMetadataColumn) unsupported('metadata columns')
    return { kind: 'column', parts: nameParts(attribute.unparsedIdentifier), planId: planIdOf(attribute.planId) }
  }
  if (called) return callOf(called.functionName, called.arguments.map(of), called.isDistinct)
  if (callFunction) return call(nameParts(callFunction.functionName).at(-1)!, ...callFunction.arguments.map(of))
  if (star) return nameExpression(star.unparsedTarget ?? '*', planIdOf(star.planId))
  if (alias) {
    if (alias.metadata && alias.metadata !== '{}') unsupported("a column's metadata")
    return { kind: 'alias', child: of(alias.expr), names: alias.name }
  }
  if (cast) {
    const to = cast.typeStr ?? typeOf(cast.type)
    return { kind: 'cast', child: of(cast.expr), to, safe: cast.evalMode === 'EVAL_MODE_TRY' }
  }
  if (window) {
    const partitionBy = window.partitionSpec.map(of)
    const orderBy = window.orderSpec.map((order) => orderingOf(order, references))
    const frame = window.frameSpec && frameOf(window.frameSpec, references)
    return { kind: 'window', call: of(window.windowFunction), window: { partitionBy, orderBy, frame } }
  }
  if (updateFields) {
    const { fieldName, valueExpression: value } = updateFields
    const struct = new Column(of(updateFields.structExpression))
    return (value ? struct.withField(fieldName, new Column(of(value))) : struct.dropFields(fieldName)).expression
  }
  if (lambdaFunction) {
    const parameters = lambdaFunction.arguments.map(({ nameParts: [name] }) => name)
    return { kind: 'lambda', parameters, body: of(lambdaFunction.function) }
  }
  if (message.unresolvedNamedLambdaVariable) return column(...message.unresolvedNamedLambdaVariable.nameParts)
  if (message.expressionString) return { kind: 'text', sql: message.expressionString.expression }
  if (message.unresolvedRegex) return regexColumns(message.unresolvedRegex)
  if (message.sortOrder) return { kind: 'ordering', ...orderingOf(message.sortOrder, references) }
  if (message.subqueryExpression) return subqueryOf(message.subqueryExpression, references)
  const {
    unresolvedExtractValue: extract,
    namedArgumentExpression: named,
    commonInlineUserDefinedFunction: udf,
  } = message
  if (extract) return { kind: 'extract', child: of(extract.child), key: of(extract.extraction) }
  if (named) return call('=>', textConstant(named.key), of(named.value))
  return { kind: 'udf', ...udfOf(required(udf, 'an expression')), args: udf!.arguments.map(of) }
}
