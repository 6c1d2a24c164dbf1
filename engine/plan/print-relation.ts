/** Unresolved plans in the notation of Spark's parsed plans, where `'` marks what is not yet resolved. */
import type { Expression } from './expression'
import { formatValue } from './format-value'
import { capitalized, type Drawn, drawnLimit, JOIN_NAMES, printDrawn, ROW_OPERATOR_NAMES } from './print-plan'
import { listed, printCall, printOrdering, printWindow } from './print-typed'
import type { Relation } from './relation'
import { type Field, typeName } from './types'

export function printExpression(expression: Expression): string {
  switch (expression.kind) {
    case 'literal':
      return formatValue(expression.value, expression.type, 'UTC')
    case 'typedText':
      return expression.text
    case 'column':
      return `'${expression.parts.join('.')}`
    case 'star':
      return [...expression.qualifier, '*'].join('.')
    case 'call':
      return printCall(expression.name, expression.args.map(printExpression), expression.distinct)
    case 'udf':
      return printCall(expression.name, expression.args.map(printExpression))
    case 'alias':
      return `${printExpression(expression.child)} AS ${expression.names.join(', ')}`
    case 'cast': {
      const { child, to, safe } = expression
      return `${safe ? 'try_cast' : 'cast'}(${printExpression(child)} as ${typeof to === 'string' ? to : typeName(to)})`
    }
    case 'ordering':
      return printOrdering(expression, printExpression)
    case 'window':
      return `${printExpression(expression.call)} OVER (${printWindow(expression.window, printExpression)})`
    case 'extract':
      return `${printExpression(expression.child)}[${printExpression(expression.key)}]`
    case 'lambda':
      return `lambdafunction(${[printExpression(expression.body), ...expression.parameters].join(', ')})`
    case 'text':
      return expression.sql
    case 'scalarSubquery':
      return 'scalar-subquery'
    case 'exists':
      return 'exists'
    case 'inSubquery':
      return `${listed(expression.values, printExpression)} IN (list)`
  }
}

const list = (expressions: readonly Expression[]): string => `[${listed(expressions, printExpression)}]`
const names = (all: readonly string[]): string => `[${listed(all, String)}]`
const columns = (fields: readonly Field[]): string => names(fields.map(({ name }) => name))
const having = ({ having }: { having?: Expression }): string => (having ? `, having ${printExpression(having)}` : '')

function lineOf(relation: Relation): string {
  switch (relation.kind) {
    case 'oneRow':
      return 'OneRowRelation'
    case 'local':
      return `LocalRelation ${columns(relation.fields)}`
    case 'kept':
      return `KeptResult ${columns(relation.fields)}`
    case 'rdd':
      return `LogicalRDD ${columns(relation.fields)}`
    case 'values':
      return `'UnresolvedInlineTable ${listed(relation.rows, list)}`
    case 'range':
      return `Range (${relation.start}, ${relation.end}, step=${relation.step})`
    case 'read':
      return `'UnresolvedDataSource ${relation.read.format}, ${names(relation.read.paths)}`
    case 'table':
      return `'UnresolvedRelation ${names(relation.name)}`
    case 'tableFunction':
      return `'UnresolvedTableValuedFunction [${relation.name}], ${list(relation.args)}`
    case 'pinned':
      return `CachedRemoteRelation ${relation.handle}`
    case 'project':
      return `'Project ${list(relation.items)}${having(relation)}`
    case 'filter':
      return `'Filter ${printExpression(relation.condition)}`
    case 'aggregate': {
      const keys = relation.grouping.keys ?? []
      return `'Aggregate ${keys.length > 0 ? `${list(keys)}, ` : ''}${list([...(relation.fromSql ? [] : keys), ...relation.items])}${having(relation)}`
    }
    case 'pivot':
      return `'Pivot ${printExpression(relation.pivot.column)}, ${list(relation.aggregates)}`
    case 'unpivot':
      return `'Unpivot ${relation.variableName}, ${names(relation.valueNames)}`
    case 'sort':
      return `'Sort [${listed(relation.order, (key) => printOrdering(key, printExpression))}], ${relation.global}`
    case 'limit':
    case 'offset':
    case 'tail':
      return `${capitalized(relation.kind)} ${printExpression(relation.count)}`
    case 'distinct':
      return relation.columns ? `'Deduplicate ${names(relation.columns)}` : "'Distinct"
    case 'alias':
      return `'SubqueryAlias ${relation.name}`
    case 'toDF':
      return `'UnresolvedSubqueryColumnAliases ${names(relation.names)}`
    case 'withColumns':
      return `'Project ${names(['*', ...relation.columns.map(([name, value]) => `${printExpression(value)} AS ${name}`)])}`
    case 'rename':
      return `'Project ${names(['*', ...relation.names.map(([from, to]) => `'${from} AS ${to}`)])}`
    case 'drop':
      return `'DataFrameDropColumns ${names(relation.columns.map((one) => (typeof one === 'string' ? one : printExpression(one))))}`
    case 'lateralView':
      return `'Generate ${printExpression(relation.generator)}, ${relation.outer}, ${names(relation.columns)}`
    case 'with':
      return `CTE ${names(relation.ctes.map(({ name }) => name))}`
    case 'hint':
      return `'UnresolvedHint ${relation.name}, ${list(relation.args)}`
    case 'sample':
      return `Sample ${relation.lower}, ${relation.upper}, ${relation.withReplacement}, ${relation.seed}`
    case 'repartition':
      return relation.by.length > 0
        ? `'RepartitionByExpression ${list(relation.by)}`
        : `Repartition ${relation.partitions}, ${relation.shuffle}`
    case 'mapRows':
      return `'${ROW_OPERATOR_NAMES[relation.operator]}`
    case 'join': {
      const { type, using, condition } = relation
      const kind =
        using === 'natural'
          ? `NaturalJoin(${JOIN_NAMES[type]})`
          : using
            ? `UsingJoin(${JOIN_NAMES[type]}, ${names(using)})`
            : JOIN_NAMES[type]
      return `'Join ${kind}${condition ? `, ${printExpression(condition)}` : ''}`
    }
    case 'setOperation':
      return `'${capitalized(relation.operator)}${relation.all ? ' All' : ''}`
  }
}

function drawn(relation: Relation): Drawn {
  const defined = relation.kind === 'with' ? relation.ctes.map(({ query }) => query) : []
  const inputs = 'left' in relation ? [relation.left, relation.right] : 'input' in relation ? [relation.input] : []
  const children = [...defined, ...inputs].map(drawn)
  return relation.kind === 'limit'
    ? drawnLimit(printExpression(relation.count), children)
    : { line: lineOf(relation), children }
}

export const printRelation = (relation: Relation): string => printDrawn(drawn(relation))
