import { fail } from '../../plan/errors'
import { flag } from '../../plan/options'
import type { Options } from '../../plan/source'
import type { Field } from '../../plan/types'
import { namingFile, unreadable } from '../file-errors'
import type { Format } from '../format'
import { refuseTypes } from '../text/bad-rows'
import type { Codec } from './compression'
import { readOrc, readOrcFields } from './read-orc'
import { OrcWriter } from './write-orc'

const WRITTEN: readonly Codec[] = ['none', 'zlib', 'snappy', 'zstd']

function codecOf(options: Options): Codec {
  const name = (options.compression ?? options['orc.compress'] ?? 'zstd').toLowerCase().replace('uncompressed', 'none')
  const codec = WRITTEN.find((one) => one === name)
  return (
    codec ??
    fail(
      'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION',
      `The codec ${name} is not available. Use one of ${WRITTEN.join(', ')}.`,
    )
  )
}

export const orc: Format = {
  async describe({ files: all, options, schema }) {
    if (schema) return { fields: schema }
    const files = all.filter(({ size }) => size > 0)
    if (files.length === 0) throw unreadable(all[0].path, 'it is empty.', 'UNABLE_TO_INFER_SCHEMA')
    const fields = new Map<string, Field>()
    for (const file of flag(options, 'mergeSchema') ? files : files.slice(0, 1)) {
      for (const field of namingFile(file.path, () => readOrcFields(file)))
        if (!fields.has(field.name)) fields.set(field.name, field)
    }
    return { fields: [...fields.values()] }
  },
  canSplit: () => true,
  read: readOrc,
  output: {
    extension({ fields, options }) {
      refuseTypes('ORC', fields, ({ kind }) => kind === 'void' || kind === 'interval')
      return `${codecOf(options) === 'none' ? '' : `.${codecOf(options)}`}.orc`
    },
    open: (path, { fields, options }) => new OrcWriter(path, fields, codecOf(options)),
  },
}
