import { csvDialect, splitCsvLine } from '../../plan/csv-line'
import { flag } from '../../plan/options'
import type { Options } from '../../plan/source'
import type { Split } from '../format'
import { readLines, type TextReading } from '../text/lines'

/** Some records of a CSV file. A record is a line, or with `multiLine`, several. */
export interface Records {
  readonly texts: string[]
  /** The line on which each begins, counted from the start of the split. */
  readonly lines: number[]
}

const LONGEST_RECORD = 64 * 2 ** 20

const isBlank = (line: string): boolean => line === '' || (line.charCodeAt(0) <= 32 && line.trim() === '')

/** A split's records, without blank lines and comments. */
export function* readRecords(
  split: Split,
  reading: TextReading & { readonly options: Options; onSkipped?(line: string): void },
): Generator<Records> {
  const { options } = reading
  const dialect = csvDialect(options)
  const comment = options.comment === '\0' ? '' : options.comment
  const isMultiLine = flag(options, 'multiLine') && dialect.quote !== ''
  let [number, open] = [-1, undefined as { text: string; line: number } | undefined]
  for (const chunk of readLines(split, reading)) {
    const [texts, lines]: [string[], number[]] = [[], []]
    for (const line of chunk) {
      number++
      if (!open && (isBlank(line) || (comment && line.startsWith(comment)))) {
        reading.onSkipped?.(line)
        continue
      }
      const text = open ? `${open.text}\n${line}` : line
      const first = open?.line ?? number
      // A line that goes on inside quotes reads the same with an opening quote before it.
      if (
        isMultiLine &&
        (line.includes(dialect.quote) ? splitCsvLine(open ? `${dialect.quote} ${line}` : line, dialect).isOpen : open)
      ) {
        if (text.length > LONGEST_RECORD) throw new Error(`the quote that opens on line ${first + 1} is never closed`)
        open = { text, line: first }
        continue
      }
      open = undefined
      texts.push(text)
      lines.push(first)
    }
    if (texts.length > 0) yield { texts, lines }
  }
  if (open) yield { texts: [open.text], lines: [open.line] }
}

export function firstRecords(split: Split, options: Options): string[] {
  for (const { texts } of readRecords(split, { options })) return texts
  return []
}
