/** Spark Connect's relations as the engine's. */
import { nameParts } from '../../../api/column'
import { checkFraction, seedOf } from '../../../api/dataframe-arguments'
import { withOptions } from '../../../api/io-options'
import { StructType } from '../../../api/struct-type'
import { column, cubeSets, intConstant, rollupSets } from '../../../plan/build-expression'
import { fail, unsupported } from '../../../plan/errors'
import type { Expression } from '../../../plan/expression'
import type { JoinType, Relation } from '../../../plan/relation'
import type { StructOf } from '../../../plan/types'
import { parseDataType, parseStatement } from '../../../sql'
import { decode } from '../../protocol/codec'
import { fieldsFromMessage } from '../../protocol/data-types'
import type { Decoded, Enum } from '../../protocol/messages'
import type { Session } from '../session'
import { catalogResult } from './catalog'
import { expressionOf, literalOf, orderingOf, planIdOf, required, udfOf } from './expressions'
import { localData, schemaOf } from './local-data'
import { applyToGroups } from './python-groups'
import { toSchema, transposed } from './reshaping'
import { shown } from './shown'
import { statisticOf, STATISTICS } from './statistics'
import { frameOf, throughApi } from './through-api'

type Sent = Decoded<'Relation'>
type Expressions = readonly Decoded<'Expression'>[]
type Translated = Relation | Promise<Relation>

/** What `df.observe` asks to have computed beside a query. */
export interface Observation {
  readonly name: string
  readonly planId?: bigint
  readonly metrics: Relation
}

const JOIN_TYPES: Record<Enum<'Join.JoinType'>, JoinType> = {
  JOIN_TYPE_UNSPECIFIED: 'inner',
  JOIN_TYPE_INNER: 'inner',
  JOIN_TYPE_FULL_OUTER: 'full',
  JOIN_TYPE_LEFT_OUTER: 'left',
  JOIN_TYPE_RIGHT_OUTER: 'right',
  JOIN_TYPE_LEFT_ANTI: 'anti',
  JOIN_TYPE_LEFT_SEMI: 'semi',
  JOIN_TYPE_CROSS: 'cross',
}

/** Translates the plan of one request. */
export class Translator {
  readonly observations = new Map<string, Observation>()
  private readonly references = new Map<bigint, Relation>()

  constructor(private readonly session: Session) {}

  async relation(given: Sent | undefined): Promise<Relation> {
    const message = required(given, 'a relation')
    const relation = await (this.leaf(message) ?? this.combination(message) ?? this.step(message))
    const planId = planIdOf(message.common?.planId)
    // A relation has one id. Where it stands for two of the client's, as under `observe`, a step that does nothing has the other.
    const holder: Relation =
      (relation.planId ?? 0) < 0 ? { kind: 'hint', input: relation, name: '', args: [] } : relation
    return planId === undefined ? relation : { ...holder, planId }
  }

  private readonly expression = (message: Decoded<'Expression'> | undefined): Expression =>
    expressionOf(message, this.references)
  private readonly all = (messages: Expressions): Expression[] => messages.map(this.expression)

  private leaf(message: Sent): Translated | undefined {
    const { session } = this
    const { range, read, sql, localRelation, cachedLocalRelation, cachedRemoteRelation, catalog } = message
    const { unresolvedTableValuedFunction: generator } = message
    if (range)
      return {
        kind: 'range',
        start: range.start ?? 0n,
        end: range.end,
        step: range.step,
        partitions: range.numPartitions,
      }
    if (localRelation) return localData(localRelation)
    if (cachedLocalRelation)
      return localData(decode('LocalRelation', session.artifact(`cache/${cachedLocalRelation.hash}`)))
    if (cachedRemoteRelation) return session.heldRelation(cachedRemoteRelation.relationId)
    if (generator) return { kind: 'tableFunction', name: generator.functionName, args: this.all(generator.arguments) }
    if (read) return session.once(message, () => this.read(read))
    if (sql) return session.once(message, () => this.sql(sql, []))
    if (!catalog) return undefined
    const answer = (): Promise<Relation> =>
      throughApi(session.engine, (spark) => catalogResult(catalog, spark, (name) => session.engine.stored(name)))
    return catalog.createTable || catalog.createExternalTable ? session.once(message, answer) : answer()
  }

  private read({ namedTable, dataSource, isStreaming }: Decoded<'Read'>): Promise<Relation> {
    if (isStreaming) unsupported('streaming')
    return throughApi(this.session.engine, (spark) => {
      if (namedTable) return spark.table(namedTable.unparsedIdentifier).relation
      const { format, schema, options, paths } = required(dataSource, 'a source')
      const reader = spark.read
        .format(format || spark.conf.get('spark.sql.sources.default'))
        .options(withOptions({}, options))
      return (schema ? reader.schema(StructType.of(schemaOf(schema))) : reader).load(paths).relation
    })
  }

  /** `views` are the DataFrames that stood in the text's `{}`. */
  private async sql(
    { query: text, namedArguments, posArguments }: Decoded<'SQL'>,
    views: readonly Sent[],
  ): Promise<Relation> {
    const { engine } = this.session
    const given = [...Object.entries(namedArguments), ...posArguments.entries()]
    const parameters = Object.fromEntries(given.map(([name, value]) => [name, this.expression(value)]))
    if (views.length === 0) return engine.sql(text, parameters)
    const ctes = []
    for (const view of views)
      ctes.push({ name: required(view.subqueryAlias, 'a name').alias, query: await this.relation(view) })
    const statement = parseStatement(text, parameters)
    if ('query' in statement) return engine.pin({ kind: 'with', ctes, input: statement.query })
    const { command } = statement
    if (!('query' in command) || !command.query) return engine.execute(command)
    return engine.execute({ ...command, query: { kind: 'with', ctes, input: command.query } })
  }

  private async withRelations({ root, references }: Decoded<'WithRelations'>): Promise<Relation> {
    if (root?.sql) return this.sql(root.sql, references)
    for (const one of references)
      this.references.set(required(one.common?.planId, 'a plan id'), await this.relation(one))
    return this.relation(root)
  }

  private async sides(left: Sent | undefined, right: Sent | undefined): Promise<{ left: Relation; right: Relation }> {
    return { left: await this.relation(left), right: await this.relation(right) }
  }

  private combination({ join, lateralJoin, setOp, coGroupMap, withRelations }: Sent): Translated | undefined {
    const joined = join ?? lateralJoin
    if (joined) {
      return this.sides(joined.left, joined.right).then((sides) => ({
        kind: 'join',
        ...sides,
        type: JOIN_TYPES[joined.joinType],
        condition: joined.joinCondition && this.expression(joined.joinCondition),
        using: join?.usingColumns.length ? join.usingColumns : undefined,
        lateral: !join,
      }))
    }
    if (setOp) {
      const operator =
        setOp.setOpType === 'SET_OP_TYPE_UNION'
          ? 'union'
          : setOp.setOpType === 'SET_OP_TYPE_EXCEPT'
            ? 'except'
            : 'intersect'
      const byName = setOp.byName ? (setOp.allowMissingColumns ? 'allowMissing' : 'exact') : undefined
      const step = { kind: 'setOperation', operator, all: setOp.isAll ?? false, byName } as const
      return this.sides(setOp.leftInput, setOp.rightInput).then((sides) => ({ ...step, ...sides }))
    }
    if (!coGroupMap) return withRelations && this.withRelations(withRelations)
    const { inputGroupingExpressions: keys, otherGroupingExpressions: otherKeys } = coGroupMap
    if (keys.length !== otherKeys.length)
      fail('INVALID_PARAMETER_VALUE', 'Both sides of a cogroup must have as many keys.')
    return this.sides(coGroupMap.input, coGroupMap.other).then(({ left, right }) =>
      applyToGroups(
        udfOf(coGroupMap.func),
        [
          { input: left, keys: this.all(keys) },
          { input: right, keys: this.all(otherKeys) },
        ],
        this.session.engine,
      ),
    )
  }

  private aggregate(message: Sent, input: Relation): Translated {
    const { groupType, groupingExpressions, aggregateExpressions, groupingSets, pivot } = message.aggregate!
    const [keys, items] = [this.all(groupingExpressions), this.all(aggregateExpressions)]
    if (pivot) {
      const values = pivot.values.length > 0 ? pivot.values.map(literalOf) : undefined
      const spec = { column: this.expression(pivot.col), values }
      const relation: Relation = { kind: 'pivot', input, keys, pivot: spec, aggregates: items }
      // Pinned, so that the values are looked up once.
      return values ? relation : this.session.once(message, () => this.session.engine.pin(relation))
    }
    if (groupType === 'GROUP_TYPE_GROUPBY') return { kind: 'aggregate', input, grouping: { kind: 'keys', keys }, items }
    if (groupType === 'GROUP_TYPE_CUBE' && keys.length > 12)
      fail('GROUPING_SIZE_LIMIT_EXCEEDED', 'A cube can have at most 12 columns.')
    const sets =
      groupType === 'GROUP_TYPE_GROUPING_SETS'
        ? groupingSets.map(({ groupingSet }) => this.all(groupingSet))
        : (groupType === 'GROUP_TYPE_CUBE' ? cubeSets : rollupSets)(keys.map((key) => [key]))
    return { kind: 'aggregate', input, grouping: { kind: 'sets', keys, sets }, items }
  }

  private async step(message: Sent): Promise<Relation> {
    const [name, body] = required(
      Object.entries(message).find(([key]) => key !== 'common'),
      'a relation',
    )
    const { input: sent } = body as { input?: Sent }
    const input: Relation = name === 'project' && !sent ? { kind: 'oneRow' } : await this.relation(sent)
    if (!(STATISTICS as readonly string[]).includes(name))
      return (
        this.ofColumns(message, input) ??
        this.ofRows(message, input) ??
        this.computed(message, input) ??
        unsupported(`the relation ${name}`)
      )
    const work = (): Promise<Relation> =>
      throughApi(this.session.engine, (spark) => statisticOf(message, frameOf(spark, input)))
    return message.crosstab ? this.session.once(message, work) : work()
  }

  private ofColumns(message: Sent, input: Relation): Translated | undefined {
    const { project, withColumns, withColumnsRenamed, toDf, drop, subqueryAlias, unpivot } = message
    if (project) return { kind: 'project', input, items: this.all(project.expressions) }
    if (withColumns) {
      const aliases = withColumns.aliases.map((alias) => this.expression({ alias }) as Expression & { kind: 'alias' })
      return { kind: 'withColumns', input, columns: aliases.map(({ names, child }) => [names[0], child]) }
    }
    if (withColumnsRenamed)
      return { kind: 'rename', input, names: withColumnsRenamed.renames.map((one) => [one.colName, one.newColName]) }
    if (toDf) return { kind: 'toDF', input, names: toDf.columnNames }
    if (drop) return { kind: 'drop', input, columns: [...this.all(drop.columns), ...drop.columnNames] }
    if (subqueryAlias) return { kind: 'alias', input, name: subqueryAlias.alias }
    if (message.aggregate) return this.aggregate(message, input)
    if (!unpivot) return undefined
    const groups = unpivot.values && this.all(unpivot.values.values).map((value) => ({ columns: [value] }))
    const names = { variableName: unpivot.variableColumnName, valueNames: [unpivot.valueColumnName] }
    return { kind: 'unpivot', input, ids: this.all(unpivot.ids), groups, ...names, keepNulls: true }
  }

  private ofRows(message: Sent, input: Relation): Relation | undefined {
    const { filter, sort, limit, offset, tail, deduplicate, sample, repartition, repartitionByExpression, hint } =
      message
    if (filter) return { kind: 'filter', input, condition: this.expression(filter.condition) }
    if (sort) {
      const order = sort.order.map((key) => orderingOf(key, this.references))
      return { kind: 'sort', input, order, global: sort.isGlobal ?? false }
    }
    if (limit) return { kind: 'limit', input, count: intConstant(limit.limit) }
    if (offset) return { kind: 'offset', input, count: intConstant(offset.offset) }
    if (tail) return { kind: 'tail', input, count: intConstant(tail.limit) }
    if (deduplicate) {
      if (deduplicate.withinWatermark) unsupported('streaming')
      return { kind: 'distinct', input, columns: deduplicate.allColumnsAsKeys ? undefined : deduplicate.columnNames }
    }
    if (sample) {
      const { lowerBound: lower, upperBound: upper, withReplacement = false, deterministicOrder: sorted } = sample
      checkFraction(Math.fround(upper - lower), withReplacement)
      return { kind: 'sample', input, lower, upper, withReplacement, sorted, seed: seedOf(sample.seed) }
    }
    if (repartition)
      return {
        kind: 'repartition',
        input,
        partitions: repartition.numPartitions,
        by: [],
        shuffle: repartition.shuffle ?? false,
      }
    if (repartitionByExpression) {
      const by = this.all(repartitionByExpression.partitionExprs)
      return { kind: 'repartition', input, partitions: repartitionByExpression.numPartitions, by, shuffle: true }
    }
    if (!hint) return undefined
    const asColumn = (one: Expression): Expression =>
      one.kind === 'literal' && typeof one.value === 'string' ? column(...nameParts(one.value)) : one
    return { kind: 'hint', input, name: hint.name, args: this.all(hint.parameters).map(asColumn) }
  }

  /** The steps that run a query now, or Python later. */
  private computed(message: Sent, input: Relation): Translated | undefined {
    const { engine } = this.session
    const { showString, htmlString, transpose, mapPartitions, groupMap, collectMetrics } = message
    if (showString) return shown(input, 'text', showString, engine)
    if (htmlString) return shown(input, 'html', htmlString, engine)
    if (message.toSchema) return toSchema(input, fieldsFromMessage(message.toSchema.schema, parseDataType), engine)
    if (transpose)
      return this.session.once(message, () => transposed(input, this.all(transpose.indexColumns)[0], engine))
    if (mapPartitions) {
      const { closure, returns } = udfOf(mapPartitions.func)
      return {
        kind: 'mapRows',
        input,
        operator: 'mapPartitions',
        closure,
        shape: 'row',
        fields: (returns as StructOf).fields,
      }
    }
    if (groupMap) {
      const side = { input, keys: this.all(groupMap.groupingExpressions) }
      return applyToGroups(udfOf(groupMap.func), [side], engine)
    }
    if (!collectMetrics) return undefined
    const { name } = collectMetrics
    const metrics: Relation = {
      kind: 'aggregate',
      input,
      grouping: { kind: 'keys', keys: [] },
      items: this.all(collectMetrics.metrics),
    }
    this.observations.set(name, { name, planId: message.common?.planId, metrics })
    return input
  }
}
