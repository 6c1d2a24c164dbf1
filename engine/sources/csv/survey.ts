import { csvDialect, splitCsvLine } from '../../plan/csv-line'
import { csvTypeWidener } from '../../plan/csv-values'
import { flag, type Spelling } from '../../plan/options'
import { type DataType, sameType } from '../../plan/types'
import type { Split } from '../format'
import { readRecords } from './records'
import { isRegularHeader, regularLineTest } from './regular'

export interface CsvSurveyRequest extends Spelling {
  /** The types so far. */
  readonly types: readonly DataType[]
  /** Only tell whether the lines are regular. */
  readonly onlyCheck?: boolean
  readonly header?: string
}

export interface CsvSurvey {
  readonly types: DataType[]
  readonly isRegular: boolean
}

/** Widens the types to fit every row. A line that is regular under the types so far costs one match and no parsing. */
export function surveyCsv(split: Split, request: CsvSurveyRequest): CsvSurvey {
  const { options, header, onlyCheck } = request
  const [dialect, widen] = [csvDialect(options), csvTypeWidener(request)]
  const types = [...request.types]
  let isRegularLine = regularLineTest(types, request)
  let isRegular = isRegularLine !== undefined
  let awaitsHeader = split.start === 0 && flag(options, 'header')
  // DuckDB skips empty lines, but not one of spaces, nor any before the header.
  const onSkipped = (line: string): void => void (isRegular &&= line === '' && !awaitsHeader)
  for (const { texts } of readRecords(split, { options, onSkipped })) {
    for (const text of texts) {
      if (awaitsHeader) {
        isRegular &&= isRegularHeader(text, types.length, request)
        awaitsHeader = false
      } else if (!isRegularLine?.(text)) {
        if (onlyCheck) return { types, isRegular: false }
        const fields = text === header ? [] : splitCsvLine(text, dialect)
        let changed = false
        for (let i = 0; i < types.length && i < fields.length; i++) {
          const field = fields[i]
          if (!field || field === options.nullvalue || types[i].kind === 'string') continue
          const wider = widen(types[i], field)
          changed ||= !sameType(wider, types[i])
          types[i] = wider
        }
        if (changed) isRegularLine = regularLineTest(types, request)
        isRegular &&= changed && isRegularLine!(text)
      }
    }
  }
  return { types, isRegular }
}
