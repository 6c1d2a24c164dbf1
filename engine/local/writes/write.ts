import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { fail } from '../../plan/errors'
import { wholeNumber } from '../../plan/options'
import { outputOf, type Plan } from '../../plan/plan'
import type { WriteSpec } from '../../plan/source'
import { raw, sql } from '../../plan/sql-text'
import { BIGINT, type Field, INT, isNested, typeSql } from '../../plan/types'
import type { FileOutput, Write } from '../../sources/format'
import { loadFormat } from '../../sources/formats'
import { writeFolder } from '../../sources/output-folder'
import { folderName } from '../../sources/partition-folders'
import { requireDistinctNames } from '../../sources/scan'
import { compressionExtension } from '../../sources/text/text-file-writer'
import { type Dataset, stageOver } from '../datasets/dataset'
import { columnName, type Query, typedSelect } from '../duckdb/database'
import { HeldTable } from '../duckdb/held-table'
import { Resources } from '../jobs/resources'
import { NO_NEEDS, type StageWork } from '../jobs/stage'
import { typesOf } from '../physical/compile'
import type { Executor } from '../physical/executor'
import { runsByPartition, toQuery } from '../physical/physical-plan'
import type { Runtime } from '../runtime'

const partName = (partition: number): string => `part-${String(partition).padStart(5, '0')}`

function partitionPlaces(fields: readonly Field[], names: readonly string[]): number[] {
  const places = names.map((name) => {
    const place = fields.findIndex((field) => field.name.toLowerCase() === name.toLowerCase())
    if (place < 0) fail('PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA', `There is no column \`${name}\` to partition by.`)
    const { type } = fields[place]
    if (isNested(type) || type.kind === 'binary')
      fail('INVALID_PARTITION_COLUMN_DATA_TYPE', `Cannot partition by \`${name}\`, which is ${typeSql(type)}.`)
    return place
  })
  requireDistinctNames(places.map((place) => fields[place]))
  if (places.length === fields.length) {
    fail(
      names.length > 0 ? 'ALL_PARTITION_COLUMNS_NOT_ALLOWED' : 'EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE',
      'No column is left to write to the files.',
    )
  }
  return places
}

async function writeFile(
  output: FileOutput,
  file: string,
  query: Query,
  how: Write,
  work: StageWork,
): Promise<number | undefined> {
  fs.mkdirSync(path.dirname(file), { recursive: true })
  if (output.copy) return void (await work.execute({ ...query, sql: output.copy(typedSelect(query), file, how) }))
  const writer = output.open!(file, how)
  let rows = 0
  for await (const batch of work.stream(query)) {
    writer.write(batch)
    rows += batch.length
  }
  writer.close()
  return rows
}

/** Writes a plan's rows in Spark's layout: a file for each partition, in a folder for each value of `partitionBy`. */
export async function write(analyzed: Plan, spec: WriteSpec, executor: Executor): Promise<void> {
  const { output, table } = await loadFormat(spec.format)
  const { options, mode } = spec
  const { zone } = executor.runtime.settings
  const fields = outputOf(analyzed)
  requireDistinctNames(fields)
  const plan = executor.prepare(analyzed)
  const inOneQuery = (consume: (query: Query, work: StageWork) => Promise<number | undefined>): Promise<void> =>
    Resources.during((resources) => executor.runQuery(toQuery(plan), resources, consume, { once: true }))
  if (table)
    return inOneQuery(
      async (query, work) => void (await table.write(work.stream(query), mode, { fields, options, zone })),
    )

  if (!output) fail('UNSUPPORTED_DATA_SOURCE_SAVE', `The format ${spec.format} can only be read.`)
  const target = spec.path ?? fail('PATH_NOT_SPECIFIED', 'Give the path to write to.')
  const keys = partitionPlaces(fields, spec.partitionBy)
  const how: Write = { fields: fields.filter((_, place) => !keys.includes(place)), options, zone }
  const [extension, id] = [output.extension(how), randomUUID()]
  const rowsPerFile = Math.max(0, wholeNumber(options, 'maxRecordsPerFile') ?? 0) || Infinity
  const nameOf = (partition: number, count = 0): string =>
    `${partName(partition)}-${id}${keys.length > 0 ? '.' : '-'}c${String(count).padStart(3, '0')}${extension}`

  await writeFolder(target, mode, (folder) => {
    if (keys.length === 0 && rowsPerFile === Infinity && !runsByPartition(plan)) {
      return inOneQuery((query, work) => writeFile(output, path.join(folder, nameOf(0)), query, how, work))
    }
    return Resources.during(async (resources) => {
      const { database, scheduler } = executor.runtime
      const computed = await executor.materialize(plan, resources)
      const groupKeys = [raw('part'), ...keys.map(columnName)]
      const keyTypes = keys.map((place) => fields[place].type)
      const groups = await database.rows({
        sql: sql`SELECT count(*), ${groupKeys} FROM ${computed.table} GROUP BY ALL ORDER BY ${groupKeys}`,
        types: [BIGINT, INT, ...keyTypes],
      })
      if (groups.length === 0 && keys.length === 0) groups.push([0n, 0])

      // Sorted, each file's rows lie together, and DuckDB skips the rest.
      const sorted = new HeldTable(database, typesOf(how.fields)).retain(resources)
      const data = fields.flatMap((_, place) => (keys.includes(place) ? [] : [columnName(place)]))
      const counts = new Map<string, number>()
      const files: { file: string; from: number; to: number }[] = []
      let end = 0
      for (const [rows, partition, ...values] of groups) {
        const inner = path.join(folder, ...values.map((value, i) => folderName(fields[keys[i]], value, zone)))
        let from = end
        end += Number(rows)
        do {
          // NULL and the empty string share a folder.
          const count = counts.get(`${partition}${inner}`) ?? 0
          counts.set(`${partition}${inner}`, count + 1)
          files.push({
            file: path.join(inner, nameOf(partition as number, count)),
            from,
            to: (from = Math.min(end, from + rowsPerFile)),
          })
        } while (from < end)
      }
      const run = async (work: StageWork): Promise<void> => {
        await work.execute(
          sorted.fillWith({
            sql: sql`SELECT ${data} FROM ${computed.table} ORDER BY ${groupKeys}, rowid`,
            types: sorted.types,
          }),
        )
        for (const { file, from, to } of files) {
          await work.runHere(() =>
            writeFile(output, file, { sql: sorted.selectRows(from, to), types: sorted.types }, how, work),
          )
        }
      }
      await scheduler.run({ name: 'Write the files', taskCount: files.length, needs: NO_NEEDS, run })
    })
  })
  executor.cache.invalidate((read) => read === target || read.startsWith(target + path.sep))
}

export function saveAsText(
  dataset: Dataset,
  target: string,
  compression: string | undefined,
  { scheduler }: Runtime,
): Promise<void> {
  const extension = compressionExtension({ compression })
  return writeFolder(target, 'error', (folder) => {
    const goalOf = (partition: number) =>
      ({ kind: 'saveText', file: path.join(folder, partName(partition) + extension), compression }) as const
    return scheduler.run(stageOver(dataset, goalOf, () => {}))
  })
}
