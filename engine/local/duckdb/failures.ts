import { SparkError } from '../../plan/errors'
import { unreadable } from '../../sources/file-errors'
import { translateError } from '../compiler/errors'

const ABOUT_FILES =
  /^IO Error|parquet|thrift|TProtocol|snappy|zstd|gzip|magic bytes|footer|page|buffer|in file|invalid string encoding|Referenced column/i
const READ_FILES = /read_(?:parquet|csv)\(\[((?:'(?:[^']|'')*'(?:, )?)+)\]/g

/** The error for a statement that DuckDB failed. One that is about a file names it, though DuckDB may not. */
export function explainFailure(message: string, statement: string): SparkError {
  const [summary] = message.split('\n')
  const translated = translateError(message)
  if (translated.errorClass !== 'INTERNAL_ERROR' && !/^IO Error|thrift|TProtocol/i.test(summary)) return translated
  const reason = summary.replace(/^[\w ]*Error: /, '')
  if (statement.startsWith('COPY') && summary.startsWith('IO Error')) return new SparkError('TASK_WRITE_FAILED', reason)
  const lists = Array.from(statement.matchAll(READ_FILES), ([, list]) => list)
  const files = [...new Set(lists.flatMap((list) => list.slice(1, -1).split("', '")))].map((file) =>
    file.replaceAll("''", "'"),
  )
  if (files.length === 0 || !(ABOUT_FILES.test(summary) || /^Invalid (Input )?Error/.test(summary))) return translated
  const which =
    files.find((file) => message.includes(file)) ??
    (files.length > 1 ? `${files[0]} or one of the ${files.length - 1} other files` : files[0])
  return unreadable(which, `it is corrupt, or does not match the schema (${reason}).`)
}
