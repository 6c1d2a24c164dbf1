// Relations as Spark Connect's messages.
import type { Expression } from '../../../plan/expression'
import type { JoinType, Relation, RelationOf } from '../../../plan/relation'
import { typeToJson } from '../../../plan/schema-json'
import { structOf } from '../../../plan/types'
import type { Enum } from '../../protocol/messages'
import type { RelationMessage } from '../jobs'
import { identifier } from './build'
import {
  type ExpressionContext,
  expressionMessage,
  expressionMessages,
  onlyFromSql,
  orderMessages,
  planIdOf,
} from './expressions'

export interface RelationContext extends ExpressionContext {
  /** The relations that need more than their own fields: data, closures, or what the session holds. */
  special(relation: RelationOf<'local' | 'rdd' | 'mapRows' | 'kept' | 'pinned'>): Promise<RelationMessage>
  /** A plan may use one DataFrame many times. */
  readonly translated: Map<Relation, Promise<RelationMessage>>
}

const JOIN_TYPES: Record<JoinType, Enum<'Join.JoinType'>> = {
  inner: 'JOIN_TYPE_INNER',
  cross: 'JOIN_TYPE_CROSS',
  left: 'JOIN_TYPE_LEFT_OUTER',
  right: 'JOIN_TYPE_RIGHT_OUTER',
  full: 'JOIN_TYPE_FULL_OUTER',
  semi: 'JOIN_TYPE_LEFT_SEMI',
  anti: 'JOIN_TYPE_LEFT_ANTI',
}

const SET_OPERATORS = {
  union: 'SET_OP_TYPE_UNION',
  intersect: 'SET_OP_TYPE_INTERSECT',
  except: 'SET_OP_TYPE_EXCEPT',
} as const

export const countOf = (count: Expression): number =>
  count.kind === 'literal' ? Number(count.value) : onlyFromSql('a computed number of rows')

export function relationMessage(relation: Relation, context: RelationContext): Promise<RelationMessage> {
  const { translated } = context
  const withId = (message: RelationMessage): RelationMessage =>
    relation.planId === undefined ? message : { ...message, common: { planId: planIdOf(relation.planId) } }
  if (!translated.has(relation)) translated.set(relation, nodeMessage(relation, context).then(withId))
  return translated.get(relation)!
}

async function nodeMessage(relation: Relation, context: RelationContext): Promise<RelationMessage> {
  switch (relation.kind) {
    case 'local':
    case 'rdd':
    case 'mapRows':
    case 'kept':
    case 'pinned':
      return context.special(relation)
    case 'range': {
      const { start, end, step, partitions } = relation
      return { range: { start, end, step, numPartitions: partitions } }
    }
    case 'read': {
      const { format, paths, options, schema } = relation.read
      const json = schema && JSON.stringify(typeToJson(structOf(schema)))
      return { read: { dataSource: { format, paths, options, schema: json } } }
    }
    case 'table':
      return { read: { namedTable: { unparsedIdentifier: identifier(relation.name) } } }
    case 'join':
    case 'setOperation':
      return binaryMessage(relation, context)
    default:
      if (!('input' in relation)) return onlyFromSql(relation.kind)
      return unaryMessage(relation, await relationMessage(relation.input, context), context)
  }
}

async function binaryMessage(
  relation: RelationOf<'join' | 'setOperation'>,
  context: RelationContext,
): Promise<RelationMessage> {
  const left = await relationMessage(relation.left, context)
  const right = await relationMessage(relation.right, context)
  if (relation.kind === 'setOperation') {
    const { operator, all, byName } = relation
    const naming = { byName: byName !== undefined, allowMissingColumns: byName === 'allowMissing' }
    return { setOp: { leftInput: left, rightInput: right, setOpType: SET_OPERATORS[operator], isAll: all, ...naming } }
  }
  const { type, condition, using } = relation
  if (using === 'natural' || relation.lateral) return onlyFromSql('NATURAL or LATERAL')
  const joinCondition = condition && (await expressionMessage(condition, context))
  return { join: { left, right, joinType: JOIN_TYPES[type], joinCondition, usingColumns: using } }
}

async function unaryMessage(
  relation: Relation,
  input: RelationMessage,
  context: RelationContext,
): Promise<RelationMessage> {
  const one = (expression: Expression) => expressionMessage(expression, context)
  const all = (expressions: readonly Expression[] = []) => expressionMessages(expressions, context)
  switch (relation.kind) {
    case 'project':
      return { project: { input, expressions: await all(relation.items) } }
    case 'filter':
      return { filter: { input, condition: await one(relation.condition) } }
    case 'aggregate': {
      const { grouping, items } = relation
      const sets = grouping.kind === 'sets' ? await Promise.all(grouping.sets.map(all)) : undefined
      return {
        aggregate: {
          input,
          groupType: sets ? 'GROUP_TYPE_GROUPING_SETS' : 'GROUP_TYPE_GROUPBY',
          groupingExpressions: await all(grouping.keys),
          groupingSets: sets?.map((groupingSet) => ({ groupingSet })),
          aggregateExpressions: await all(items),
        },
      }
    }
    case 'pivot': {
      const { keys, pivot, aggregates } = relation
      const values = (await all(pivot.values)).map(({ literal }) => literal ?? onlyFromSql('a computed pivot value'))
      return {
        aggregate: {
          input,
          groupType: 'GROUP_TYPE_PIVOT',
          groupingExpressions: await all(keys),
          pivot: { col: await one(pivot.column), values },
          aggregateExpressions: await all(aggregates),
        },
      }
    }
    case 'unpivot': {
      const { ids, groups, variableName, valueNames } = relation
      const values = groups && { values: await all(groups.map(({ columns }) => columns[0])) }
      const names = { variableColumnName: variableName, valueColumnName: valueNames[0] }
      return { unpivot: { input, ids: await all(ids), values, ...names } }
    }
    case 'sort':
      return { sort: { input, order: await orderMessages(relation.order, context), isGlobal: relation.global } }
    case 'limit':
      return { limit: { input, limit: countOf(relation.count) } }
    case 'offset':
      return { offset: { input, offset: countOf(relation.count) } }
    case 'tail':
      return { tail: { input, limit: countOf(relation.count) } }
    case 'distinct':
      return { deduplicate: { input, columnNames: relation.columns, allColumnsAsKeys: !relation.columns } }
    case 'alias':
      return { subqueryAlias: { input, alias: relation.name } }
    case 'toDF':
      return { toDf: { input, columnNames: relation.names } }
    case 'withColumns': {
      const values = await all(relation.columns.map(([, value]) => value))
      return {
        withColumns: { input, aliases: relation.columns.map(([name], i) => ({ expr: values[i], name: [name] })) },
      }
    }
    case 'rename':
      return {
        withColumnsRenamed: {
          input,
          renames: relation.names.map(([colName, newColName]) => ({ colName, newColName })),
        },
      }
    case 'drop': {
      const columnNames = relation.columns.filter((column) => typeof column === 'string')
      const columns = await all(relation.columns.filter((column) => typeof column !== 'string'))
      return { drop: { input, columnNames, columns } }
    }
    case 'hint':
      return { hint: { input, name: relation.name, parameters: await all(relation.args) } }
    case 'sample': {
      const { lower, upper, withReplacement, seed, sorted } = relation
      return {
        sample: { input, lowerBound: lower, upperBound: upper, withReplacement, seed, deterministicOrder: sorted },
      }
    }
    case 'repartition': {
      const { partitions: numPartitions, by, shuffle } = relation
      if (by.length === 0) return { repartition: { input, numPartitions, shuffle } }
      return { repartitionByExpression: { input, numPartitions, partitionExprs: await all(by) } }
    }
    default:
      return onlyFromSql(relation.kind)
  }
}
