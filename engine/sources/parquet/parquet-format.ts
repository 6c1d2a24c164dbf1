import { fail } from '../../plan/errors'
import { flag } from '../../plan/options'
import { typeFromJson, typeToJson } from '../../plan/schema-json'
import type { DataFile, Options } from '../../plan/source'
import { castSql, identifier, raw, sql } from '../../plan/sql-text'
import {
  arrayOf,
  asNullable,
  BIGINT,
  containsType,
  type DataType,
  type Field,
  field,
  isAnsiInterval,
  STRING,
  type StructOf,
  structOf,
} from '../../plan/types'
import { filePaths } from '../duckdb-files'
import { unreadable } from '../file-errors'
import type { DuckdbType, EngineServices, Format } from '../format'
import { systemZone } from '../julian'
import { refuseTypes } from '../text/bad-rows'
import { type Conversion, fromStored, REBASE_FUNCTIONS, sparkTypeOf, toStored } from './parquet-types'
import { storedColumns } from './stored-types'

interface Facts {
  readonly stored: DuckdbType['children']
  readonly legacy?: Conversion['legacy']
  /** The files may differ in their columns. */
  readonly byName: boolean
  /** For each column that only some files have, the other files. */
  readonly lacking?: Record<string, string[]>
}

const SPARK = 'org.apache.spark'
/** Parquet holds an interval as a plain number, so Spark notes the schema beside the data. */
const SCHEMA_KEY = `${SPARK}.sql.parquet.row.metadata`
const hasInterval = ({ type }: Field): boolean => containsType(type, isAnsiInterval)
const CODECS: Record<string, string> = {
  none: '',
  uncompressed: '',
  snappy: '.snappy',
  gzip: '.gz',
  zstd: '.zstd',
  lz4_raw: '.lz4raw',
  brotli: '.br',
}

function codecOf(options: Options): string {
  const codec = (options.compression ?? 'snappy').toLowerCase()
  if (Object.hasOwn(CODECS, codec)) return codec === 'none' ? 'uncompressed' : codec
  return fail(
    'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION',
    `The codec ${codec} is not available. Use one of ${Object.keys(CODECS).join(', ')}.`,
  )
}

const reader = (files: readonly DataFile[], byName: boolean) =>
  sql`read_parquet(${filePaths(files)}, hive_partitioning = false, union_by_name = ${byName})`

function intervalsIn(metadata: ReadonlyMap<string, string>): Map<string, DataType> {
  try {
    const { fields } = typeFromJson(JSON.parse(metadata.get(SCHEMA_KEY) ?? '')) as StructOf
    return new Map(fields.filter(hasInterval).map(({ name, type }) => [name, asNullable(type)]))
  } catch {
    // Other writers note no schema, and a class of Spark's own may be in one.
    return new Map()
  }
}

async function inspect(files: readonly DataFile[], byName: boolean, services: EngineServices) {
  const first = filePaths(files.slice(0, 1))
  const [stored, pairs] = await Promise.all([
    storedColumns(reader(byName ? files : files.slice(0, 1), byName), first, services),
    services.query(sql`SELECT try(decode(key)), try(decode(value)) FROM parquet_kv_metadata(${first})`, [
      STRING,
      STRING,
    ]),
  ]).catch((error: Error) => {
    const culprit = files.find(({ path }) => error.message.includes(path)) ?? files[0]
    throw unreadable(
      culprit.path,
      'it is not a Parquet file, or is cut short or corrupt.',
      'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
    )
  })
  const metadata = new Map(pairs as [string, string][])
  const isOld = /^[012]\./.test(metadata.get(`${SPARK}.version`) ?? '')
  const [dates, int96] = ['legacyDateTime', 'legacyINT96'].map((key) => isOld || metadata.has(`${SPARK}.${key}`))
  const legacy = dates || int96 ? { zone: metadata.get(`${SPARK}.timeZone`) ?? systemZone(), dates, int96 } : undefined
  return { facts: { stored, legacy, byName } satisfies Facts, intervals: intervalsIn(metadata) }
}

async function filesLacking(files: readonly DataFile[], { query }: EngineServices): Promise<Facts['lacking']> {
  const partial = await query(
    sql`SELECT lower(name), list(DISTINCT file_name) AS files FROM parquet_schema(${filePaths(files)}) GROUP BY ALL HAVING len(files) < ${files.length}`,
    [STRING, arrayOf(STRING)],
  )
  const paths = files.map(({ path }) => path)
  return Object.fromEntries(
    partial.map(([name, having]) => [name, paths.filter((path) => !(having as string[]).includes(path))]),
  )
}

/** Past this many files, looking at each one's columns first would cost more than most queries. */
const MOST_FILES_COMPARED = 200

export const parquet: Format = {
  async describe({ files: all, options, schema }, services) {
    const files = all.filter(({ size }) => size > 0)
    if (files.length === 0) {
      if (!schema) throw unreadable(all[0].path, 'it is empty.', 'UNABLE_TO_INFER_SCHEMA')
      return { fields: schema, facts: { stored: [], byName: false } satisfies Facts }
    }
    const byName = files.length > 1 && (flag(options, 'mergeSchema') || files.length <= MOST_FILES_COMPARED)
    const { facts, intervals } = await inspect(files, byName, services)
    const showsAll = !byName || flag(options, 'mergeSchema')
    const shown = showsAll ? facts.stored : (await inspect(files, false, services)).facts.stored
    const fields = schema ?? shown.map(({ name, type }) => field(name, intervals.get(name) ?? sparkTypeOf(type)))
    return { fields, facts: { ...facts, lacking: byName ? await filesLacking(files, services) : undefined } }
  },

  canSplit: () => true,

  native: {
    read(files, { fields, columns, facts }) {
      const { stored, legacy, byName, lacking = {} } = facts as Facts
      const isAbsent = (name: string): boolean =>
        Object.hasOwn(lacking, name) && files.every(({ path }) => lacking[name].includes(path))
      const select = ({ name, type }: Field) => {
        const found =
          stored.find((column) => column.name === name) ??
          stored.find((column) => column.name.toLowerCase() === name.toLowerCase())
        return found && !isAbsent(name.toLowerCase())
          ? fromStored(identifier(found.name), found.type, type, { column: name, legacy })
          : castSql(raw('NULL'), type)
      }
      return {
        from: reader(files, byName),
        columns: columns.map((place) => select(fields[place])),
        functions: legacy && REBASE_FUNCTIONS,
      }
    },
    async rowGroups(file, { query }) {
      const groups = await query(
        sql`SELECT min(coalesce(nullif(dictionary_page_offset, 0), data_page_offset)) + sum(total_compressed_size) // 2, any_value(row_group_num_rows)
          FROM parquet_metadata(${filePaths([file])}) GROUP BY row_group_id ORDER BY row_group_id`,
        [BIGINT, BIGINT],
      )
      return groups.map(([byte, rows]) => ({ byte: Number(byte), rows: Number(rows) }))
    },
  },

  output: {
    extension({ fields, options }) {
      refuseTypes(
        'Parquet',
        fields,
        (type) =>
          type.kind === 'void' || type.kind === 'interval' || (type.kind === 'struct' && type.fields.length === 0),
      )
      return `${CODECS[codecOf(options)]}.parquet`
    },
    copy(select, path, { fields, options }) {
      const columns = fields.map(({ name, type }, i) => sql`${toStored(raw(`field${i}`), type)} AS ${identifier(name)}`)
      const schema = JSON.stringify(typeToJson(structOf(fields)))
      const note = fields.some(hasInterval) ? sql`, KV_METADATA {${SCHEMA_KEY}: ${schema}}` : raw('')
      return sql`COPY (SELECT ${columns} FROM (${select}) AS rows) TO ${path} (FORMAT parquet, COMPRESSION ${codecOf(options)}${note})`
    },
  },
}
