import fs from 'node:fs'
import { optimize } from '../../analysis/optimizer'
import { fingerprint } from '../../plan/fingerprint'
import type { CachedReport } from '../../plan/job'
import { outputOf, type Plan } from '../../plan/plan'
import { inputsOf, mapInputs, mapSubqueries, someNode } from '../../plan/plan-walk'
import { identifier, raw, sql } from '../../plan/sql-text'
import { StorageLevel } from '../../plan/storage-level'
import { BIGINT } from '../../plan/types'
import { HeldTable } from '../duckdb/held-table'
import { Resources } from '../jobs/resources'
import { typesOf } from '../physical/compile'
import type { Executor } from '../physical/executor'
import { heldLeaf, type PartitionNode, runsByPartition, toPartitions, toQuery } from '../physical/physical-plan'
import type { Runtime } from '../runtime'
import { scratchFile } from '../scratch'
import type { Resident, StorageMemory } from './storage-memory'

interface Contents {
  readonly table: HeldTable
  readonly partitions: number
  /** The cache's own hold on the table. */
  readonly resources: Resources
  readonly resident?: Resident
  readonly file?: string
}

interface Entry {
  readonly handle: number
  readonly plan: Plan
  readonly level: StorageLevel
  readonly name: string
  contents?: Contents
}

const isCut = (node: PartitionNode): boolean => node.kind === 'cut' || ('input' in node && isCut(node.input))

/** Cached DataFrames. Each is one DuckDB table: plain or compressed in memory, or in a file. */
export class FrameCache {
  private readonly entries = new Map<string, Entry>()

  constructor(
    private readonly runtime: Runtime,
    private readonly memory: StorageMemory,
    private readonly executor: Executor,
  ) {}

  levelOf(plan: Plan): StorageLevel {
    return (this.entries.size > 0 && this.entries.get(fingerprint(plan))?.level) || StorageLevel.NONE
  }

  add(plan: Plan, level: StorageLevel, name: string): void {
    this.entries.set(fingerprint(plan), { handle: heldLeaf([]).handle, plan, level, name })
  }

  remove(plan?: Plan): void {
    for (const key of plan ? [fingerprint(plan)] : [...this.entries.keys()]) {
      const entry = this.entries.get(key)
      if (entry) this.empty(entry)
      this.entries.delete(key)
    }
  }

  /** What was read from a place that has been written to is computed again when it is next needed. */
  invalidate(isStale: (path: string) => boolean): void {
    for (const entry of this.entries.values()) {
      if (someNode(entry.plan, (node) => node.kind === 'scan' && node.source.paths.some(isStale))) this.empty(entry)
    }
  }

  /** The plan with a `held` leaf in the place of each part that is cached. */
  substitute(plan: Plan, skipTop = false): Plan {
    if (this.entries.size === 0) return plan
    const entry = this.entries.get(fingerprint(plan))
    if (entry && !skipTop)
      return {
        kind: 'held',
        handle: entry.handle,
        description: `InMemoryRelation ${entry.level}`,
        output: outputOf(plan),
      }
    // An alias has the fingerprint of what it names.
    const isSame = skipTop && entry !== undefined && inputsOf(plan).length === 1
    const below = (inner: Plan): Plan =>
      this.substitute(inner, isSame && this.entries.get(fingerprint(inner)) === entry)
    return mapSubqueries(mapInputs(plan, below), below)
  }

  /** The entry's rows, which are computed now if the cache does not have them. */
  async read(handle: number, resources: Resources): Promise<{ table: HeldTable; partitions: number }> {
    const entry = [...this.entries.values()].find((candidate) => candidate.handle === handle)!
    const contents = entry.contents ?? (await this.compute(entry, resources))
    if (contents.resident) this.memory.touch(contents.resident)
    contents.table.retain(resources)
    return contents
  }

  reports(): CachedReport[] {
    return [...this.entries.values()].map(({ name, level, contents }) => ({
      name,
      level: level.name,
      partitions: contents?.partitions ?? 0,
      cachedPartitions: contents?.partitions ?? 0,
      memoryBytes: contents?.resident?.bytes ?? 0,
      diskBytes: contents?.file ? fs.statSync(contents.file).size : 0,
    }))
  }

  /** `passing` keeps the rows for the action at hand, even if the cache has no room for them. */
  private async compute(entry: Entry, passing: Resources): Promise<Contents> {
    const { level } = entry
    const plan = optimize(this.substitute(entry.plan, true), this.runtime.settings.dialect)
    const before = await this.tableBytes()
    const resources = new Resources()
    passing.add(() => entry.contents?.resources !== resources && resources.release())
    let table = level.useMemory || runsByPartition(plan) ? await this.executor.materialize(plan, resources) : undefined
    let file: string | undefined
    if (!table) {
      ;[table, file] = await this.attach(entry, true, resources)
      await Resources.during((brief) => this.executor.fill(table!, toQuery(plan), brief))
      await this.runtime.database.run({ sql: sql`CHECKPOINT ${identifier(table.name)}` })
    }
    const contents: Contents = {
      table,
      resources,
      file,
      partitions: table.partitions || (await this.naturalCount(plan, table.rows)),
    }
    if (file) return (entry.contents = contents)
    if (!level.useMemory) return (entry.contents = await this.copy(entry, contents, true))

    const plain = await this.tableBytes()
    const stored = level.deserialized ? contents : await this.copy(entry, contents, false)
    const bytes = Math.max(0, level.deserialized ? plain - before : (await this.tableBytes()) - plain)
    const resident: Resident = { owner: entry, bytes, evict: () => void this.evict(entry) }
    if (this.memory.admit(resident)) return (entry.contents = { ...stored, resident })
    if (stored !== contents) stored.resources.release()
    return level.useDisk ? (entry.contents = await this.copy(entry, contents, true)) : contents
  }

  /** How many partitions the plan would have had, had tasks computed it. */
  private async naturalCount(plan: Plan, rows: number): Promise<number> {
    const node = toPartitions(plan)
    if (isCut(node) || node.kind === 'union') return this.executor.cutCount(rows)
    return Resources.during(async (brief) => Math.max(1, (await this.executor.frameOf(node, brief)).dataset.count))
  }

  private async evict(entry: Entry): Promise<void> {
    const contents = entry.contents!
    if (!entry.level.useDisk) return this.empty(entry)
    const moved = await this.copy(entry, contents, true).catch(() => undefined)
    if (entry.contents !== contents) return moved?.resources.release()
    this.empty(entry)
    entry.contents = moved
  }

  private empty(entry: Entry): void {
    if (entry.contents?.resident) this.memory.remove(entry.contents.resident)
    entry.contents?.resources.release()
    entry.contents = undefined
  }

  private async attach(entry: Entry, onDisk: boolean, resources: Resources): Promise<[HeldTable, string | undefined]> {
    const { database, scratchFolder } = this.runtime
    const file = onDisk ? `${scratchFile(scratchFolder, 'cache')}.duckdb` : undefined
    const detach = async (): Promise<void> => {
      await database.run({ sql: sql`DETACH ${identifier(table.name)}` })
      if (file) fs.rmSync(file, { force: true })
    }
    const table: HeldTable = new HeldTable(database, typesOf(outputOf(entry.plan)), { detach })
    await database.run({
      sql: sql`ATTACH ${file ?? ':memory:'} AS ${identifier(table.name)} ${raw(file ? '' : '(COMPRESS)')}`,
    })
    return [table.retain(resources), file]
  }

  private async copy(entry: Entry, { table: from, partitions }: Contents, onDisk: boolean): Promise<Contents> {
    const resources = new Resources()
    const [table, file] = await this.attach(entry, onDisk, resources)
    await this.runtime.database.run({
      sql: sql`CREATE TABLE ${table.table} AS FROM ${from.table}; CHECKPOINT ${identifier(table.name)}`,
    })
    Object.assign(table, { partitions: from.partitions, rows: from.rows })
    return { table, partitions, resources, file }
  }

  private async tableBytes(): Promise<number> {
    const used = sql`SELECT sum(memory_usage_bytes + temporary_storage_bytes) FROM duckdb_memory()
      WHERE tag IN ('IN_MEMORY_TABLE', 'OVERFLOW_STRINGS', 'BASE_TABLE')`
    return Number((await this.runtime.database.rows({ sql: used, types: [BIGINT] }))[0][0])
  }
}
