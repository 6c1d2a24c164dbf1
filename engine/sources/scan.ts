import type { Batch } from '../plan/batch'
import { fail } from '../plan/errors'
import type { ReadSpec, Source } from '../plan/source'
import { asNullable, type Field, field } from '../plan/types'
import { namingFile } from './file-errors'
import type { EngineServices, Format, Scan, Split, Warn } from './format'
import { areUnchanged, listFiles } from './listing'
import { readFolders } from './partition-folders'

export function requireDistinctNames(fields: readonly Field[]): void {
  const seen = new Set<string>()
  for (const { name } of fields) {
    if (seen.has(name.toLowerCase()))
      fail('COLUMN_ALREADY_EXISTS', `There are two columns named \`${name}\`. Rename one.`)
    seen.add(name.toLowerCase())
  }
}

/** Lists a read's files and finds its schema. */
export async function resolveSource(
  format: Format,
  spec: ReadSpec,
  zone: string,
  services: EngineServices,
): Promise<Source> {
  const { paths, options } = spec
  const name = spec.format.toLowerCase()
  const given = spec.schema?.map((one) => field(one.name, asNullable(one.type)))
  if (!format.table && paths.length === 0) fail('PATH_NOT_SPECIFIED', `Give the path of the ${name} data to read.`)
  const folders = readFolders(format.table ? [] : listFiles(paths, { options }), given ?? [], zone)
  const isInFiles = (one: Field): boolean =>
    !folders.fields.some((folder) => folder.name.toLowerCase() === one.name.toLowerCase())
  if (!format.table && !given && folders.files.length === 0) {
    const advice = 'To read the folders inside it, set recursiveFileLookup to true.'
    fail(
      'UNABLE_TO_INFER_SCHEMA',
      `There are no ${name} files in ${paths.join(', ')}, so a schema must be given. ${advice}`,
    )
  }
  const { fields, facts } = await format.describe(
    { files: folders.files, options, zone, schema: given?.filter(isInFiles) },
    services,
  )
  // A column that is both inside the files and in their folders has the folder's value.
  const inFiles = fields.filter(isInFiles)
  const shadowed = fields.length > inFiles.length ? fields : undefined
  const schema = [...inFiles, ...folders.fields]
  requireDistinctNames(schema)
  return {
    format: name,
    schema,
    dataWidth: inFiles.length,
    paths,
    options,
    files: folders.files,
    zone,
    facts,
    fileFields: shadowed,
  }
}

/** The source with its files listed again, if any has changed. Its schema stays. */
export function refreshed(source: Source): Source {
  if (areUnchanged(source.files)) return source
  const wanted = source.schema.slice(source.dataWidth)
  const { fields, files } = readFolders(listFiles(source.paths, source), wanted, source.zone)
  if (files.length > 0 && fields.map(({ name }) => name).join() !== wanted.map(({ name }) => name).join()) {
    fail(
      'FAILED_READ_FILE.FILE_NOT_EXIST',
      `The folders in ${source.paths.join(', ')} have changed. Read the data again.`,
    )
  }
  return { ...source, files }
}

export function scanOf(source: Source, ordinals: readonly number[], warn: Warn): Scan {
  const { schema, dataWidth, options, zone, facts, fileFields } = source
  const fields = fileFields ?? schema.slice(0, dataWidth)
  const columns = ordinals
    .filter((ordinal) => ordinal < dataWidth)
    .map((ordinal) => fields.findIndex(({ name }) => name === schema[ordinal].name))
  return { fields, columns, options, zone, facts, warn }
}

/** Reads some columns of some splits in JavaScript, with the values of their folders. */
export function* readSplits(
  format: Format,
  { source, ordinals, splits }: { source: Source; ordinals: readonly number[]; splits: readonly Split[] },
  warn: Warn,
): Generator<Batch> {
  const scan = scanOf(source, ordinals, warn)
  for (const split of splits) {
    for (const { length, columns } of namingFile(split.path, () => format.read!(split, scan))) {
      let next = 0
      const columnOf = (ordinal: number) =>
        ordinal < source.dataWidth
          ? columns[next++]
          : new Array(length).fill(split.partition[ordinal - source.dataWidth])
      if (length > 0) yield { length, columns: ordinals.map(columnOf) }
    }
  }
}
