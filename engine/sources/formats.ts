import { fail } from '../plan/errors'
import type { Format } from './format'

/** Each is loaded when it is first used. */
const FORMATS: Record<string, () => Promise<Format>> = {
  csv: async () => (await import('./csv/csv-format')).csv,
  json: async () => (await import('./json/json-format')).json,
  text: async () => (await import('./text/text-format')).text,
  parquet: async () => (await import('./parquet/parquet-format')).parquet,
  orc: async () => (await import('./orc/orc-format')).orc,
  xlsx: async () => (await import('./xlsx/xlsx-format')).xlsx,
  excel: () => FORMATS.xlsx(),
  jdbc: async () => (await import('./databases/database-format')).jdbc,
  odbc: async () => (await import('./databases/database-format')).odbc,
  'auto-csv': async () => (await import('./auto/delimited-format')).delimited,
  'auto-json': async () => (await import('./auto/loose-json-format')).looseJson,
  libsvm: async () => (await import('./libsvm-format')).libsvm,
}

export function loadFormat(name: string): Promise<Format> {
  if (Object.hasOwn(FORMATS, name.toLowerCase())) return FORMATS[name.toLowerCase()]()
  const names = Object.keys(FORMATS).filter((known) => !known.startsWith('auto-'))
  return fail('DATA_SOURCE_NOT_FOUND', `There is no format \`${name}\`. The formats are ${names.join(', ')} and auto.`)
}
