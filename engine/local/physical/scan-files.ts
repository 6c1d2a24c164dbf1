// Narrows a scan to the files that it needs, and spells it for DuckDB's own readers.
import { batchesOf } from '../../plan/batch'
import { formatValue } from '../../plan/format-value'
import type { PlanOf } from '../../plan/plan'
import type { DataFile, Source } from '../../plan/source'
import { castSql, duckdbType, raw, type Sql, sql } from '../../plan/sql-text'
import { type Attribute, findPart, passed } from '../../plan/typed'
import { INT } from '../../plan/types'
import type { Format } from '../../sources/format'
import { refreshed, scanOf } from '../../sources/scan'
import type { Runtime } from '../runtime'
import { compile, type Input, typesOf } from './compile'
import { heldLeaf } from './physical-plan'

/** The source as it is now, with only the files whose folders pass the scan's filters. */
export async function prunedSource(
  { source: listed, ordinals, output, filters }: PlanOf<'scan'>,
  runtime: Runtime,
): Promise<Source> {
  const source = refreshed(listed)
  const files = source.files.filter(({ size }) => size > 0)
  const folderColumns = output.flatMap((attribute, i) =>
    ordinals[i] >= source.dataWidth ? [{ attribute, place: ordinals[i] - source.dataWidth }] : [],
  )
  const isOnFolders = (id: number): boolean => folderColumns.some(({ attribute }) => attribute.id === id)
  const usable = filters.filter(
    (filter) =>
      !findPart(filter, (part) => part.kind === 'subquery' || (part.kind === 'attribute' && !isOnFolders(part.id))),
  )
  if (usable.length === 0 || folderColumns.length === 0) return { ...source, files }

  const number: Attribute = { kind: 'attribute', id: 2 ** 31 - 1, name: 'file', type: INT, nullable: false }
  const leaf = heldLeaf([number, ...folderColumns.map(({ attribute }) => attribute)])
  const rows = files.map(({ partition }, i) => [i, ...folderColumns.map(({ place }) => partition[place])])
  const passing = usable.reduce<PlanOf<'held' | 'filter'>>(
    (input, condition) => ({ kind: 'filter', input, condition }),
    leaf,
  )
  const input: Input = (feed) => feed(typesOf(leaf.output), () => batchesOf(rows, leaf.output.length), rows.length)
  const kept = await runtime.database.rows(
    compile({ kind: 'project', input: passing, items: [passed(number)] }, runtime.settings, () => input),
  )
  return { ...source, files: kept.map(([i]) => files[i as number]) }
}

/** A SELECT over DuckDB's own reader, if the format has one for this scan. */
export function nativeSelect(
  format: Format,
  source: Source,
  ordinals: readonly number[],
  files: readonly DataFile[],
  runtime: Runtime,
): Sql | undefined {
  const types = ordinals.map((ordinal) => source.schema[ordinal].type)
  const listOf = (columns: Sql[]): Sql[] =>
    columns.length > 0 ? columns.map((column, i) => sql`${column} AS ${raw(`column_${i}_`)}`) : [raw('NULL')]
  if (files.length === 0) return sql`SELECT ${listOf(types.map((type) => castSql(raw('NULL'), type)))} WHERE false`
  const read = format.native?.read(
    files,
    scanOf(source, ordinals, () => {}),
  )
  if (!read) return undefined
  runtime.database.register(read.functions ?? [])
  let next = 0
  const columns = ordinals.map((ordinal, i) => {
    if (ordinal < source.dataWidth) return read.columns[next++]
    const values = files.map(({ partition }) => partition[ordinal - source.dataWidth])
    const texts = values.map((value) => (value === null ? raw('NULL') : sql`${formatValue(value, types[i], 'UTC')}`))
    return sql`(CAST([${texts}] AS ${duckdbType(types[i])}[]))[CAST(file_index AS BIGINT) + 1]`
  })
  return sql`SELECT ${listOf(columns)} FROM ${read.from}`
}
