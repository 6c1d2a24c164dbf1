// Expressions as Spark Connect's messages.
import { fail } from '../../../plan/errors'
import type { Bound, Call, Expression, Ordering, Udf, WindowOf } from '../../../plan/expression'
import { typeToMessage } from '../../protocol/data-types'
import { literalToMessage } from '../../protocol/literals'
import type { Message } from '../../protocol/messages'
import { identifier } from './build'

type ExpressionMessage = Message<'Expression'>

export interface ExpressionContext {
  udf(udf: Udf, args: readonly ExpressionMessage[]): Promise<Message<'CommonInlineUserDefinedFunction'>>
  /** Is told of SQL text and of functions' names, and gives what to send. */
  text(sql: string): string
  /** The parameters of the lambdas around the expression. */
  readonly bound?: readonly string[]
}

/** Python's client may be in the same session, and it also numbers its plans from 0. */
const FIRST_PLAN_ID = 1n << 40n

/** The functions that Spark's DataFrame API has under other names than its SQL. */
const SPARK_NAMES = new Map([
  ['bitwise_not', '~'],
  ['create_map', 'map'],
  ['timestamp_add', 'timestampadd'],
  ['timestamp_diff', 'timestampdiff'],
])

export const planIdOf = (planId: number | undefined): bigint | undefined =>
  planId === undefined ? undefined : FIRST_PLAN_ID + BigInt(planId)

/** For what only the embedded engine's parser makes. A cluster gets SQL as text. */
export function onlyFromSql(kind: string): never {
  fail('UNSUPPORTED_FEATURE', `A cluster takes '${kind}' only as SQL text.`)
}

const functionCall = (functionName: string, ...args: ExpressionMessage[]): ExpressionMessage => ({
  unresolvedFunction: { functionName, arguments: args },
})

export function expressionMessages(
  all: readonly Expression[],
  context: ExpressionContext,
): Promise<ExpressionMessage[]> {
  return Promise.all(all.map((one) => expressionMessage(one, context)))
}

export function orderMessages(
  order: readonly Ordering<Expression>[],
  context: ExpressionContext,
): Promise<Message<'Expression.SortOrder'>[]> {
  return Promise.all(
    order.map(async ({ expression, descending, nullsFirst }): Promise<Message<'Expression.SortOrder'>> => ({
      child: await expressionMessage(expression, context),
      direction: descending ? 'SORT_DIRECTION_DESCENDING' : 'SORT_DIRECTION_ASCENDING',
      nullOrdering: nullsFirst ? 'SORT_NULLS_FIRST' : 'SORT_NULLS_LAST',
    })),
  )
}

async function callMessage(call: Call, context: ExpressionContext): Promise<ExpressionMessage> {
  if (call.filter || call.withinGroup) onlyFromSql(call.filter ? 'FILTER' : 'WITHIN GROUP')
  const args = await expressionMessages(call.args, context)
  if (call.name === '!=') return functionCall('not', functionCall('=', ...args))
  if (call.name === 'with_field' || call.name === 'drop_field') {
    const fieldName = identifier([args[1].literal!.string!])
    return { updateFields: { structExpression: args[0], fieldName, valueExpression: args[2] } }
  }
  if (call.ignoreNulls) args.push({ literal: { boolean: true } })
  return {
    unresolvedFunction: {
      functionName: context.text(SPARK_NAMES.get(call.name) ?? call.name),
      arguments: args,
      isDistinct: call.distinct,
    },
  }
}

async function boundMessage(
  bound: Bound<Expression>,
  context: ExpressionContext,
): Promise<Message<'Expression.Window.WindowFrame.FrameBoundary'>> {
  if (!('offset' in bound)) return bound.kind === 'currentRow' ? { currentRow: true } : { unbounded: true }
  const offset = await expressionMessage(bound.offset, context)
  return { value: bound.kind === 'preceding' ? functionCall('negative', offset) : offset }
}

async function windowMessage(
  { partitionBy, orderBy, frame }: WindowOf<Expression>,
  context: ExpressionContext,
): Promise<Message<'Expression.Window'>> {
  return {
    partitionSpec: await expressionMessages(partitionBy, context),
    orderSpec: await orderMessages(orderBy, context),
    frameSpec: frame && {
      frameType: frame.unit === 'rows' ? 'FRAME_TYPE_ROW' : 'FRAME_TYPE_RANGE',
      lower: await boundMessage(frame.start, context),
      upper: await boundMessage(frame.end, context),
    },
  }
}

export async function expressionMessage(
  expression: Expression,
  context: ExpressionContext,
): Promise<ExpressionMessage> {
  const inner = (part: Expression): Promise<ExpressionMessage> => expressionMessage(part, context)
  switch (expression.kind) {
    case 'literal':
      return { literal: literalToMessage(expression.type, expression.value) }
    case 'column': {
      const { parts, planId } = expression
      if (context.bound?.includes(parts[0])) return { unresolvedNamedLambdaVariable: { nameParts: parts } }
      return { unresolvedAttribute: { unparsedIdentifier: identifier(parts), planId: planIdOf(planId) } }
    }
    case 'star': {
      const { qualifier, planId } = expression
      const unparsedTarget = qualifier.length > 0 ? `${identifier(qualifier)}.*` : undefined
      return { unresolvedStar: { unparsedTarget, planId: planIdOf(planId) } }
    }
    case 'call':
      return callMessage(expression, context)
    case 'alias':
      return { alias: { expr: await inner(expression.child), name: expression.names } }
    case 'cast': {
      const { child, to, safe } = expression
      const type = typeof to === 'string' ? { typeStr: to } : { type: typeToMessage(to) }
      return { cast: { expr: await inner(child), ...type, evalMode: safe ? 'EVAL_MODE_TRY' : undefined } }
    }
    case 'ordering':
      return { sortOrder: (await orderMessages([expression], context))[0] }
    case 'window':
      return {
        window: { windowFunction: await inner(expression.call), ...(await windowMessage(expression.window, context)) },
      }
    case 'extract':
      return {
        unresolvedExtractValue: { child: await inner(expression.child), extraction: await inner(expression.key) },
      }
    case 'lambda': {
      const { parameters, body } = expression
      const inside = { ...context, bound: [...(context.bound ?? []), ...parameters] }
      const variables = parameters.map((name) => ({ nameParts: [name] }))
      return { lambdaFunction: { function: await expressionMessage(body, inside), arguments: variables } }
    }
    case 'text':
      return { expressionString: { expression: context.text(expression.sql) } }
    case 'udf': {
      const args = await expressionMessages(expression.args, context)
      return { commonInlineUserDefinedFunction: await context.udf(expression, args) }
    }
    default:
      return onlyFromSql(expression.kind)
  }
}
