import { fail } from '../../plan/errors'
import type { Options } from '../../plan/source'
import { containsType, type DataType, type Field, typeSql } from '../../plan/types'
import { unreadable } from '../file-errors'
import type { Scan, Split } from '../format'
import { lineNumber } from './lines'

export const corruptColumnName = (options: Options): string => options.columnnameofcorruptrecord ?? '_corrupt_record'

/** The place of the column for the raw text of bad rows, or -1. */
export function corruptColumnOf(fields: readonly Field[], options: Options): number {
  const place = fields.findIndex(({ name }) => name === corruptColumnName(options))
  if (place < 0 || fields[place].type.kind === 'string') return place
  return fail(
    'INVALID_CORRUPT_RECORD_TYPE',
    `The column \`${fields[place].name}\` for corrupt records must be a STRING.`,
  )
}

export function refuseOnlyCorruptColumn({ fields, columns, options }: Scan, advice = ''): void {
  if (columns.length !== 1 || columns[0] !== corruptColumnOf(fields, options)) return
  const detail =
    'A query cannot read only the corrupt record column, since no other column is then parsed. Cache the DataFrame first.'
  fail('UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN', `${detail}${advice}`)
}

export function refuseTypes(format: string, fields: readonly Field[], isRefused: (type: DataType) => boolean): void {
  const found = fields.find(({ type }) => containsType(type, isRefused))
  if (!found) return
  fail(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `The ${format} datasource doesn't support the column \`${found.name}\` of the type ${typeSql(found.type)}.`,
  )
}

export const modeOf = (options: Options): string => options.mode?.toUpperCase() ?? 'PERMISSIVE'

/** Deals with the rows of one split that do not fit, as the option `mode` says. */
export class BadRows {
  private hasWarned: boolean

  constructor(
    private readonly split: Split,
    private readonly scan: Scan,
  ) {
    // One who has chosen a mode or asked for the raw text knows about bad rows.
    this.hasWarned =
      modeOf(scan.options) === 'PERMISSIVE' &&
      (scan.options.mode !== undefined || corruptColumnOf(scan.fields, scan.options) >= 0)
  }

  /** Whether to keep the row. `line` counts from the start of the split. */
  keeps(line: number, problem: string): boolean {
    const mode = modeOf(this.scan.options)
    if (mode === 'FAILFAST') {
      const reason = `[MALFORMED_RECORD_IN_PARSING] on line ${lineNumber(this.split, line)}, ${problem}.`
      throw unreadable(
        this.split.path,
        `${reason} To read such rows with NULLs, set the option \`mode\` to PERMISSIVE.`,
      )
    }
    const drops = mode === 'DROPMALFORMED'
    if (!this.hasWarned) {
      // Finding a line's number costs a pass over all that is before the split.
      const where = this.split.start === 0 ? `on line ${line + 1}` : 'in one'
      const outcome = drops
        ? 'They were dropped, because the option `mode` is DROPMALFORMED.'
        : 'What did not fit was left out or is NULL. Set the option `mode` to FAILFAST to stop at such rows, or to PERMISSIVE to accept them.'
      const topic = `${this.split.path} has rows that do not fit`
      this.scan.warn(`${topic}: ${where}, ${problem}. ${outcome}`, topic)
      this.hasWarned = true
    }
    return !drops
  }
}
