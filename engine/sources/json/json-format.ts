import { batchesOf } from '../../plan/batch'
import { jsonConverter } from '../../plan/json-convert'
import { holdsJson, jsonTyper, mergeJsonTypes, settleJsonType } from '../../plan/json-infer'
import { type Json, JsonParser, JsonSyntaxError } from '../../plan/json-parse'
import { jsonWriter } from '../../plan/json-write'
import { flag, type Spelling } from '../../plan/options'
import { type DataType, field, STRING, type StructOf, structOf } from '../../plan/types'
import type { Value } from '../../plan/value'
import { unreadable } from '../file-errors'
import type { Format, Scan, Split } from '../format'
import {
  BadRows,
  corruptColumnName,
  corruptColumnOf,
  modeOf,
  refuseOnlyCorruptColumn,
  refuseTypes,
} from '../text/bad-rows'
import { canCutLines, lineNumber, readLines, readWholeText, type TextReading } from '../text/lines'
import { compressionExtension, lineWriter } from '../text/text-file-writer'

/** One row of a file: an object, or else what is wrong with it. */
interface Entry {
  readonly text: string
  readonly line: number
  readonly object?: Map<string, Json>
  readonly problem?: string
}

const MULTI_LINE_ADVICE = ' If each value spans several lines, set the option `multiLine` to true.'

function* readEntries(split: Split, reading: TextReading & Spelling): Generator<Entry> {
  const parser = new JsonParser(reading.options)
  const isMultiLine = flag(reading.options, 'multiLine')
  let line = -1
  for (const texts of isMultiLine ? [[readWholeText(split, reading)]] : readLines(split, reading)) {
    for (const text of texts) {
      line++
      let rows: Json[]
      try {
        const json = parser.parse(text)
        rows = json === undefined ? [] : Array.isArray(json) ? json : [json]
      } catch (error) {
        if (!(error instanceof JsonSyntaxError)) throw error
        yield {
          text,
          line: line + text.slice(0, error.offset).split('\n').length - 1,
          problem: `the JSON is broken: ${error.message}`,
        }
        continue
      }
      if (!rows.every((row) => row instanceof Map)) yield { text, line, problem: 'the JSON is not an object' }
      else {
        if (parser.hasMore)
          reading.warn?.(
            `In ${split.path}, text after the first JSON value${isMultiLine ? ' of the file' : ' of a line'} was left out. Check the option \`multiLine\`.`,
          )
        for (const object of rows) yield { text, line, object }
      }
    }
  }
}

interface JsonSurvey {
  readonly type: DataType
  readonly firstProblem?: string
}

function surveyJson(split: Split, spelling: Spelling): JsonSurvey {
  const typeOf = jsonTyper(spelling)
  let [type, firstProblem] = [structOf([]) as DataType, undefined as string | undefined]
  for (const { object, line, problem } of readEntries(split, spelling)) {
    if (object) type = holdsJson(type, object, typeOf) ? type : mergeJsonTypes(type, typeOf(object))
    else if (modeOf(spelling.options) === 'FAILFAST') {
      throw unreadable(split.path, `[MALFORMED_RECORD_IN_PARSING] on line ${lineNumber(split, line)}, ${problem}.`)
    } else firstProblem ??= `In ${split.path}, on line ${lineNumber(split, line)}, ${problem}.`
  }
  return { type, firstProblem }
}

function* readRows(split: Split, scan: Scan): Generator<Value[]> {
  refuseOnlyCorruptColumn(scan, scan.fields.length === 1 ? MULTI_LINE_ADVICE : '')
  const corrupt = scan.columns.indexOf(corruptColumnOf(scan.fields, scan.options))
  const badRows = new BadRows(split, scan)
  let misfit: string | undefined
  const convert = jsonConverter(
    structOf(scan.columns.map((place) => scan.fields[place])),
    scan,
    (problem) => (misfit ??= problem),
  )
  for (const { text, line, object, problem } of readEntries(split, scan)) {
    misfit = problem
    const row = object ? (convert(object) as Value[]) : scan.columns.map(() => null)
    if (misfit !== undefined && !badRows.keeps(line, misfit)) continue
    if (corrupt >= 0) row[corrupt] = misfit === undefined ? null : text
    yield row
  }
}

export const json: Format = {
  async describe({ files, options, schema, zone }, { survey, warn }) {
    if (schema) return (corruptColumnOf(schema, options), { fields: schema })
    const surveys = (await survey(files, { options, zone })) as JsonSurvey[]
    let type = surveys.reduce<DataType>((merged, one) => mergeJsonTypes(merged, one.type), structOf([]))
    const problem = surveys.find(({ firstProblem }) => firstProblem)?.firstProblem
    if (problem && modeOf(options) !== 'DROPMALFORMED') {
      const name = corruptColumnName(options)
      warn(
        `${problem} The text of such rows is in the column \`${name}\`.${flag(options, 'multiLine') ? '' : MULTI_LINE_ADVICE}`,
      )
      type = mergeJsonTypes(type, structOf([field(name, STRING)]))
    }
    const settled = settleJsonType(type, flag(options, 'dropFieldIfAllNull')) as StructOf | undefined
    if (!settled) warn(`${files[0].path} has no values, so the DataFrame has no columns.`)
    return { fields: settled?.fields ?? [] }
  },

  canSplit: (file, options) => !flag(options, 'multiLine') && canCutLines(file, options),
  survey: (split, request) => surveyJson(split, request as Spelling),
  read: (split, scan) => batchesOf(readRows(split, scan), scan.columns.length),

  output: {
    extension({ fields, options }) {
      refuseTypes('JSON', fields, ({ kind }) => kind === 'interval')
      return `.json${compressionExtension(options)}`
    },
    open: (path, write) => lineWriter(path, write.options, jsonWriter(structOf(write.fields), write)),
  },
}
