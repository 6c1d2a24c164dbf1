import { call, intConstant } from '../plan/build-expression'
import type { ExplainMode } from '../plan/command'
import { toPublic, toPublicRow } from '../plan/convert-values'
import { fail, MAX_NESTING, tooDeep } from '../plan/errors'
import { INSPECT } from '../plan/public-values'
import type { Relation, RowShape } from '../plan/relation'
import { schemaTree } from '../plan/schema-json'
import { StorageLevel } from '../plan/storage-level'
import { type DataType, type Field, typeName } from '../plan/types'
import { nameParts } from './column'
import { MAX_ROWS, rowCount } from './dataframe-arguments'
import { approximateRequest, type BoundedDouble, boundedResult, type PartialResult } from './partial-result'
import type { RDD } from './rdd'
import type { SparkSession } from './session'
import { showText } from './show'
import { StructType } from './struct-type'

const EXPLAIN_MODES = ['simple', 'extended', 'codegen', 'cost', 'formatted']

const depths = new WeakMap<Relation, number>()
let lastPlanId = 0

function depthOf(relation: Relation): number {
  const inputs = 'left' in relation ? [relation.left, relation.right] : 'input' in relation ? [relation.input] : []
  return depths.get(relation) ?? 1 + Math.max(0, ...inputs.map(depthOf))
}

function briefly(fields: readonly Field[]): string {
  const typeOf = (type: DataType): string =>
    type.kind === 'struct' && !type.vector ? `struct<${briefly(type.fields)}>` : typeName(type)
  const shown = fields.slice(0, 2).map(({ name, type }) => `${name}: ${typeOf(type)}`)
  const more = fields.length - shown.length
  return shown.join(', ') + (more > 0 ? ` ... ${more} more field${more > 1 ? 's' : ''}` : '')
}

/** The part of a DataFrame that asks the engine: its schema, and the actions that run it. */
export abstract class Dataset<T> {
  /** @internal */
  readonly relation: Relation
  #schema?: StructType
  #rdd?: RDD<T>

  /** @internal */
  constructor(
    readonly session: SparkSession,
    relation: Relation,
    /** @internal */
    readonly shape: RowShape = 'row',
  ) {
    this.relation = { ...relation, planId: ++lastPlanId }
    depths.set(this.relation, depthOf(relation))
    if (depthOf(this.relation) > MAX_NESTING) tooDeep('The DataFrame')
  }

  /** The session that it belongs to. */
  get sparkSession(): SparkSession {
    return this.session
  }

  /** Its columns and their types. Nothing runs to find them. */
  get schema(): StructType {
    return (this.#schema ??= StructType.of(this.session.backend.schema(this.relation)))
  }

  /** The names of its columns. */
  get columns(): string[] {
    return this.schema.fieldNames
  }

  /** Each column's name and type. */
  get dtypes(): [name: string, type: string][] {
    return this.schema.fields.map(({ name, dataType }) => [name, dataType])
  }

  #rows(relation: Relation): T[] {
    const { fields, rows, zone } = this.session.backend.collect(relation)
    if (this.shape === 'row') return rows.map(toPublicRow(fields, zone)) as T[]
    const read = toPublic(fields[0].type, zone)
    return rows.map(([value]) => read(value))
  }

  #limited(count: number): Relation {
    return { kind: 'limit', input: this.relation, count: rowCount(count) }
  }

  /** All the rows. */
  collect(): T[] {
    return this.#rows(this.relation)
  }

  /** The first `count` rows. */
  take(count: number): T[] {
    return this.#rows(this.#limited(count))
  }

  /** The first row, or the first `count` rows. */
  head(): T
  head(count: number): T[]
  head(count?: number): T | T[] {
    return count === undefined ? this.first() : this.take(count)
  }

  /** The first row. Fails if there is none. */
  first(): T {
    const rows = this.take(1)
    if (rows.length === 0) throw new RangeError('head of empty array: the DataFrame has no rows.')
    return rows[0]
  }

  /** The last `count` rows. */
  tail(count: number): T[] {
    return this.#rows({ kind: 'tail', input: this.relation, count: rowCount(count) })
  }

  /** The number of rows. */
  count(): number {
    const { rows } = this.session.backend.collect({
      kind: 'project',
      input: this.relation,
      items: [call('count', intConstant(1))],
    })
    return Number(rows[0][0])
  }

  /** Estimates the count, and returns within `timeout` milliseconds. The job goes on until the count is exact. */
  countApprox(timeout: number, confidence = 0.95): PartialResult<BoundedDouble> {
    const { backend } = this.session
    const first = backend.countApprox(this.relation, approximateRequest('countApprox', timeout, confidence))
    return boundedResult(backend.cluster, first)
  }

  /** Its rows as an RDD. */
  get rdd(): RDD<T> {
    const { backend, sparkContext } = this.session
    return (this.#rdd ??= sparkContext.ofRelation(backend.pin(this.relation), this.shape))
  }

  /** Calls `fn` for each row, on the task threads. */
  foreach(fn: (row: T) => void): void {
    this.rdd.foreach(fn)
  }

  /** Calls `fn` for each partition, on the task threads. */
  foreachPartition(fn: (rows: IterableIterator<T>) => void): void {
    this.rdd.foreachPartition(fn)
  }

  /** The rows, with a job for each partition, so that only one partition is in memory at a time. */
  toLocalIterator(): IterableIterator<T> {
    return this.rdd.toLocalIterator()
  }

  /** Keeps the rows when they are first computed. Every later query that contains this one reads them. */
  persist(level: StorageLevel | string = StorageLevel.MEMORY_AND_DISK): this {
    this.session.backend.persistRelation(this.relation, level instanceof StorageLevel ? level.name : level)
    return this
  }

  /** `persist` at `MEMORY_AND_DISK`. */
  cache(): this {
    return this.persist()
  }

  /** Drops the cached rows. */
  unpersist(): this {
    return this.persist(StorageLevel.NONE)
  }

  get storageLevel(): StorageLevel {
    return StorageLevel.fromString(this.session.backend.storageLevelOf(this.relation))
  }

  /** Whether it has no rows. */
  isEmpty(): boolean {
    const input: Relation = { kind: 'project', input: this.relation, items: [] }
    return this.session.backend.collect({ kind: 'limit', input, count: intConstant(1) }).rows.length === 0
  }

  /** Prints the first rows as text. `truncate` cuts cells to that many characters: `true` is 20, and `false` none. */
  show(numRows: number | boolean = 20, truncate: number | boolean = true, vertical = false): void {
    if (typeof numRows === 'boolean') return this.show(20, numRows)
    const count = Math.max(0, Math.min(numRows, MAX_ROWS - 1))
    const rows = this.session.backend.collect(this.#limited(count + 1))
    console.log('%s', showText(rows, count, truncate === true ? 20 : Number(truncate), vertical))
  }

  /** Prints the schema as a tree, down to some level if one is given. */
  printSchema(level?: number): void {
    console.log('%s', schemaTree(this.schema.resolved, level || undefined))
  }

  /** Prints the physical plan, or with `true` all four plans. */
  explain(mode: boolean | ExplainMode = false): void {
    const name = typeof mode === 'boolean' ? (mode ? 'extended' : 'simple') : mode.toLowerCase()
    if (!EXPLAIN_MODES.includes(name))
      fail('INVALID_PARAMETER_VALUE', `'${mode}' is none of ${EXPLAIN_MODES.join(', ')}.`)
    console.log('%s', this.session.backend.explain(this.relation, name as ExplainMode))
  }

  #createView(name: string, scope: 'temporary' | 'global', ifExists: 'error' | 'replace'): void {
    this.session.backend.execute({ kind: 'createView', name: nameParts(name), query: this.relation, scope, ifExists })
  }

  /** Gives it a name in SQL, in place of any view of that name. */
  createOrReplaceTempView(name: string): void {
    this.#createView(name, 'temporary', 'replace')
  }

  /** Gives it a name in SQL. Fails if the name is taken. */
  createTempView(name: string): void {
    this.#createView(name, 'temporary', 'error')
  }

  /** Gives it a name in the database `global_temp`, in place of any view of that name. */
  createOrReplaceGlobalTempView(name: string): void {
    this.#createView(name, 'global', 'replace')
  }

  /** Gives it a name in the database `global_temp`. Fails if the name is taken. */
  createGlobalTempView(name: string): void {
    this.#createView(name, 'global', 'error')
  }

  toString(): string {
    return `[${briefly(this.schema.resolved)}]`
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString()
  }
}
