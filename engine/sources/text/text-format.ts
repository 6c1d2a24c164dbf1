import { fail } from '../../plan/errors'
import { flag } from '../../plan/options'
import { type Field, field, STRING, typeSql } from '../../plan/types'
import type { Format } from '../format'
import { canCutLines, readLines, readWholeText } from './lines'
import { compressionExtension, lineWriter } from './text-file-writer'

function requireOneString(fields: readonly Field[]): readonly Field[] {
  if (fields.length === 1 && fields[0].type.kind === 'string') return fields
  const columns = fields.map(({ name, type }) => `\`${name}\` ${typeSql(type)}`).join(', ')
  return fail('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `Text has exactly one column, a STRING, and not: ${columns}.`)
}

export const text: Format = {
  describe: async ({ schema }) => ({ fields: requireOneString(schema ?? [field('value', STRING)]) }),
  canSplit: (file, options) => !flag(options, 'wholetext') && canCutLines(file, options),
  *read(split, scan) {
    const chunks = flag(scan.options, 'wholetext') ? [[readWholeText(split, scan)]] : readLines(split, scan)
    for (const lines of chunks) yield { length: lines.length, columns: scan.columns.map(() => lines) }
  },
  output: {
    extension: ({ fields, options }) => (requireOneString(fields), `.txt${compressionExtension(options)}`),
    open: (path, { options }) => lineWriter(path, options, ([line]) => (line as string | null) ?? ''),
  },
}
