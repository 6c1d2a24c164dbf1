import { csvDialect, csvFieldWriter, splitCsvLine } from '../../plan/csv-line'
import { csvTypeWidener, csvValueReader, csvValueWriter } from '../../plan/csv-values'
import { fail } from '../../plan/errors'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import type { Value } from '../../plan/value'
import { type Evaluate, type Family, macro, scalar, type TypedSite } from '../core/entry'
import { constant, strict, string, struct } from '../core/parameters'
import { badRecord, exampleOf, options, schema, schemaOf, spellingOf, withoutOptions } from './text-formats'

function fromCsv(site: TypedSite): Evaluate {
  const spelling = spellingOf(site, 2)
  const { nullvalue = '', columnnameofcorruptrecord: corrupt = '_corrupt_record' } = spelling.options
  const dialect = csvDialect(spelling.options)
  const { fields } = site.type as T.StructOf
  const read = fields.filter(({ name }) => name !== corrupt)
  const readers = read.map(({ type }) => csvValueReader(type, spelling))
  return (line: string) => {
    const cells = splitCsvLine(line, dialect)
    const values = readers.map((reader, i) => ((cells[i] ?? nullvalue) === nullvalue ? null : reader(cells[i]!)))
    const row = fields.map((field) => values[read.indexOf(field)] ?? null)
    return cells.length === read.length && !values.includes(undefined) ? row : badRecord(line, row, site.type, spelling)
  }
}

function toCsv(site: TypedSite): Evaluate {
  const spelling = spellingOf(site, 1)
  const quote = csvFieldWriter(spelling.options)
  const writers = (site.types[0] as T.StructOf).fields.map(({ type }) => csvValueWriter(type, spelling))
  const { separator } = csvDialect(spelling.options)
  return (values: Value[]) =>
    writers.map((write, i) => quote(values[i] === null ? null : write(values[i]))).join(separator)
}

export const CSV: Family = {
  from_csv: scalar({
    doc: 'The struct that a line of CSV holds, by a schema. It takes the options of the CSV reader.',
    args: { csv: string, schema, options },
    label: withoutOptions,
    returns(site) {
      const type = schemaOf(site)
      if (type.kind !== 'struct')
        fail('INVALID_SCHEMA.NON_STRUCT_TYPE', "The schema must name its fields, as in 'a INT, b STRING'.")
      return type.fields.some((field) => T.isNested(field.type))
        ? fail('UNSUPPORTED_DATATYPE', 'CSV holds no arrays, maps or structs.')
        : type
    },
    prepare: fromCsv,
  }),
  to_csv: scalar({
    doc: 'A struct as a line of CSV. It takes the options of the CSV writer.',
    args: { value: struct, options },
    label: withoutOptions,
    returns: (site) => spellingOf(site, 1) && T.STRING,
    nullable: true,
    prepare: toCsv,
  }),
  schema_of_csv: macro({
    doc: 'The schema of an example line of CSV, as DDL.',
    args: { csv: constant(strict(string)), options },
    label: withoutOptions,
    expand(_, site) {
      const spelling = spellingOf(site, 1)
      const widen = csvTypeWidener(spelling)
      const types = splitCsvLine(exampleOf(site), csvDialect(spelling.options)).map((cell) =>
        cell ? widen(T.VOID, cell) : T.STRING,
      )
      return literal(T.STRING, T.typeSql(T.structOf(types.map((type, i) => T.field(`_c${i}`, type)))))
    },
  }),
}
