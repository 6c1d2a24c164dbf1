import { isUtf8 } from 'node:buffer'
import { csvDialect, splitCsvLine } from '../../plan/csv-line'
import { csvTypeWidener } from '../../plan/csv-values'
import { flag, type Spelling } from '../../plan/options'
import { type DataType, sameType } from '../../plan/types'
import type { Split } from '../format'
import { wholeLines } from '../text/lines'
import { LineMatcher } from './line-matcher'
import { readRecords } from './records'
import { isPlainUtf8, isRegularHeader, LONGEST_LINE, regularLinePattern, regularLineTest } from './regular'

export interface CsvSurveyRequest extends Spelling {
  /** The types so far. */
  readonly types: readonly DataType[]
  /** Only tell whether the lines are regular. */
  readonly onlyCheck?: boolean
  readonly header?: string
}

export interface CsvSurvey {
  readonly types: DataType[]
  isRegular: boolean
}

/** The start of a split is read line by line, since that is where the header is and where the types change. */
const HEAD_BYTES = 16 * 1024
/** In less than this, learning to match bytes would cost more than it saves. */
const FEWEST_MATCHED_BYTES = 2 ** 20

/** Widens the types to fit every row. A line that is regular under the types so far costs one match and no parsing. */
function surveyLines(split: Split, request: CsvSurveyRequest, survey: CsvSurvey): void {
  const { options, header, onlyCheck } = request
  const [dialect, widen] = [csvDialect(options), csvTypeWidener(request)]
  const { types } = survey
  let isRegularLine = regularLineTest(types, request)
  survey.isRegular &&= isRegularLine !== undefined
  let awaitsHeader = split.start === 0 && flag(options, 'header')
  // DuckDB skips empty lines, but not one of spaces, nor any before the header.
  const onSkipped = (line: string): void => void (survey.isRegular &&= line === '' && !awaitsHeader)
  // After a CR alone, among other line ends, DuckDB loses the next line's first character.
  const onLoneReturn = (): void => void (survey.isRegular = false)
  for (const { texts } of readRecords(split, { options, onSkipped, onLoneReturn })) {
    for (const text of texts) {
      if (awaitsHeader) {
        survey.isRegular &&= isRegularHeader(text, types.length, request)
        awaitsHeader = false
      } else if (!isRegularLine?.(text)) {
        if (onlyCheck) return void (survey.isRegular = false)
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
        survey.isRegular &&= changed && isRegularLine!(text)
      }
    }
  }
}

/** The bytes of a large file are matched as they are, and only a run of them with an odd line is read as text. */
export function surveyCsv(split: Split, request: CsvSurveyRequest): CsvSurvey {
  const { options, onlyCheck } = request
  const survey: CsvSurvey = { types: [...request.types], isRegular: true }
  const canMatchBytes =
    split.end - split.start >= FEWEST_MATCHED_BYTES &&
    !flag(options, 'multiLine') &&
    isPlainUtf8(split, options) &&
    regularLinePattern(survey.types, request) !== undefined
  const head = canMatchBytes ? { ...split, end: split.start + HEAD_BYTES } : split
  surveyLines(head, request, survey)
  if (!canMatchBytes) return survey

  let [pattern, matcher] = [] as [string?, LineMatcher?]
  const learnTypes = (): void => {
    const latest = regularLinePattern(survey.types, request)!
    if (latest !== pattern) [pattern, matcher] = [latest, new LineMatcher(latest)]
  }
  learnTypes()
  for (const { piece, bytes } of wholeLines({ ...split, start: head.end }, LONGEST_LINE - 1)) {
    if (onlyCheck && !survey.isRegular) break
    if (bytes && isUtf8(bytes) && matcher!.matchesAll(bytes)) continue
    surveyLines(piece, request, survey)
    learnTypes()
  }
  return survey
}
