// Folders named `key=value`, which stand for columns.
import { csvTypeWidener, csvValueReader } from '../plan/csv-values'
import { fail } from '../plan/errors'
import { formatValue } from '../plan/format-value'
import type { DataFile } from '../plan/source'
import { type DataType, type Field, field, STRING, typeSql, VOID } from '../plan/types'
import type { Value } from '../plan/value'
import type { ListedFile } from './listing'

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__'

const escape = (text: string): string =>
  text.replace(
    /[^ -~\x80-\uffff]|["#%'*/:=?\\{[\]^<>|]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  )
const unescape = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))

export function folderName({ name, type }: Field, value: Value, zone: string): string {
  return `${escape(name)}=${value === null || value === '' ? NULL_FOLDER : escape(formatValue(value, type, zone))}`
}

function inferType(texts: readonly string[], zone: string): DataType {
  const widen = csvTypeWidener({ zone, options: {} })
  const kinds = new Set(texts.map((text) => widen(VOID, text).kind))
  const type = texts.reduce(widen, VOID)
  const isInexact = kinds.has('double') && (kinds.has('bigint') || kinds.has('decimal'))
  const isLooseTime =
    type.kind === 'timestamp' && !texts.every((text) => /^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d+)?)?$/.test(text))
  const hasCommas = texts.some((text) => text.includes(','))
  return isInexact || isLooseTime || hasCommas || type.kind === 'boolean' || type.kind === 'void' ? STRING : type
}

/** The columns that the files' folders stand for, and the files with their values. `given` may have their types. */
export function readFolders(
  listed: readonly ListedFile[],
  given: readonly Field[],
  zone: string,
): { fields: Field[]; files: DataFile[] } {
  const parsed = listed.map(({ folders }) =>
    folders.map((folder) => [
      unescape(folder.slice(0, folder.indexOf('='))),
      unescape(folder.slice(folder.indexOf('=') + 1)),
    ]),
  )
  const namesOf = (place: number): string => parsed[place].map(([name]) => name.toLowerCase()).join(', ')
  const odd = parsed.findIndex((_, place) => namesOf(place) !== namesOf(0))
  if (odd >= 0) {
    const detail = `${listed[0].path} is under the columns [${namesOf(0)}], but ${listed[odd].path} is under [${namesOf(odd)}].`
    fail('CONFLICTING_PARTITION_COLUMN_NAMES', `${detail} Read them apart, or set recursiveFileLookup to true.`)
  }
  const fields = (parsed[0] ?? []).map(([name], i) => {
    const known = given.find((one) => one.name.toLowerCase() === name.toLowerCase())
    const texts = [...new Set(parsed.map((pairs) => pairs[i][1]))].filter((text) => text !== NULL_FOLDER)
    return field(known?.name ?? name, known?.type ?? inferType(texts, zone))
  })
  const readers = fields.map(({ type }) => csvValueReader(type, { zone, options: {} }))
  const files = listed.map(({ folders: _, ...file }, place) => {
    const partition = parsed[place].map(([name, text], i) => {
      const value = text === NULL_FOLDER ? null : readers[i](text)
      return value !== undefined
        ? value
        : fail(
            'INVALID_PARTITION_VALUE',
            `The folder ${name}=${text} above ${file.path} is not ${typeSql(fields[i].type)}.`,
          )
    })
    return { ...file, partition }
  })
  return { fields, files }
}
