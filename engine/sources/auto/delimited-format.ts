import { csvDialect, splitCsvLine } from '../../plan/csv-line'
import { readRecords } from '../csv/records'
import type { Format } from '../format'
import { sheetFormat } from './sheet-format'

/** Text in columns, with the options that `spark.read.auto` has worked out. */
export const delimited: Format = sheetFormat(function* (split, options, warn) {
  const dialect = csvDialect(options)
  for (const { texts, lines } of readRecords(split, { options, warn })) {
    for (let i = 0; i < texts.length; i++) {
      // Excel takes a first line such as `sep=;` as the name of the separator.
      if (lines[i] === 0 && /^sep=.$/i.test(texts[i])) continue
      const cells = splitCsvLine(texts[i], dialect)
      if (cells.isOpen)
        throw new Error(
          `the quote that opens on line ${lines[i] + 1} is never closed. The file may be cut short. If quotes are plain text in it, set the option \`quote\` to ''`,
        )
      yield { line: lines[i] + 1, cells }
    }
  }
})
