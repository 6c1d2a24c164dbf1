import { batchesOf } from '../plan/batch'
import { fail } from '../plan/errors'
import { formatDouble } from '../plan/format-value'
import { invalidOption, wholeNumber } from '../plan/options'
import { parseDouble } from '../plan/parse-number'
import { DOUBLE, type Field, field, VECTOR } from '../plan/types'
import type { Value } from '../plan/value'
import { unreadable } from './file-errors'
import type { Format, Scan, Split } from './format'
import { canCutLines, lineNumber, readLines } from './text/lines'
import { compressionExtension, lineWriter } from './text/text-file-writer'

const FIELDS = [field('label', DOUBLE), field('features', VECTOR)]
const LARGEST_INDEX = 2 ** 31 - 1
const LARGEST_DENSE = 2 ** 24

function requireLabelAndVector(fields: readonly Field[]): readonly Field[] {
  const [label, features] = fields.map(({ type }) => type)
  if (fields.length === 2 && label.kind === 'double' && features.kind === 'struct' && features.vector) return fields
  return fail(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    'libsvm data has two columns: a DOUBLE label and a vector of features.',
  )
}

function* readPoints(
  split: Split,
  size = LARGEST_INDEX,
): Generator<{ label: number; indices: number[]; values: number[] }> {
  let number = -1
  const refuse = (problem: string): never => {
    throw unreadable(split.path, `on line ${lineNumber(split, number)}, ${problem}.`)
  }
  const numberIn = (text = ''): number => parseDouble(text) ?? refuse(`'${text.slice(0, 40)}' is not a number`)
  for (const lines of readLines(split, {})) {
    for (const line of lines) {
      number++
      const [label, ...items] = line.trim().split(/\s+/)
      if (label === '' || label.startsWith('#')) continue
      const [indices, values]: number[][] = [[], []]
      for (const [index, value] of items.map((item) => item.split(':'))) {
        const place = /^\d+$/.test(index) ? Number(index) - 1 : refuse(`'${index.slice(0, 40)}' is not an index`)
        if (place <= (indices.at(-1) ?? -1)) refuse('the indices must count from 1 and rise')
        if (place >= size) refuse(`the index ${index} is past the ${size} features`)
        indices.push(place)
        values.push(numberIn(value))
      }
      yield { label: numberIn(label), indices, values }
    }
  }
}

function* readRows(split: Split, { columns, options, facts }: Scan): Generator<Value[]> {
  const size = facts as number
  for (const { label, indices, values } of readPoints(split, size)) {
    let vector: Value = [size, indices, values]
    if (options.vectortype === 'dense') {
      const dense = new Array<number>(size).fill(0)
      indices.forEach((place, i) => (dense[place] = values[i]))
      vector = [size, null, dense]
    }
    yield columns.map((place) => (place === 0 ? label : vector))
  }
}

function lineOf([label, vector]: Value[]): string {
  if (label === null || vector === null) fail('TASK_WRITE_FAILED', 'libsvm has no way to write a NULL label or vector.')
  const [, indices, values] = vector as [number, number[] | null, number[]]
  return [
    formatDouble(label as number),
    ...values.map((value, i) => `${(indices?.[i] ?? i) + 1}:${formatDouble(value)}`),
  ].join(' ')
}

export const libsvm: Format = {
  async describe({ files, options, schema }, { survey }) {
    const { vectortype = 'sparse' } = options
    if (vectortype !== 'sparse' && vectortype !== 'dense') invalidOption('vectorType', vectortype, 'sparse or dense')
    const given = wholeNumber(options, 'numFeatures') ?? 0
    const size = given > 0 ? given : Math.max(1, ...((await survey(files, undefined)) as number[]))
    if (vectortype === 'dense' && size > LARGEST_DENSE)
      invalidOption('vectorType', vectortype, `sparse for ${size} features`)
    return { fields: requireLabelAndVector(schema ?? FIELDS), facts: size }
  },
  canSplit: canCutLines,
  survey(split) {
    let size = 0
    for (const { indices } of readPoints(split)) size = Math.max(size, (indices.at(-1) ?? 0) + 1)
    return size
  },
  read: (split, scan) => batchesOf(readRows(split, scan), scan.columns.length),
  output: {
    extension: ({ fields, options }) => (requireLabelAndVector(fields), `.libsvm${compressionExtension(options)}`),
    open: (path, { options }) => lineWriter(path, options, lineOf),
  },
}
