// Spark's exceptions as errors for a paragraph.
import { type Position, SparkError } from '../../../plan/errors'
import { executorError } from '../closures/executor-errors'

/** One exception of a chain of causes. */
export interface Thrown {
  readonly className: string
  readonly message: string
  readonly errorClass?: string
}

/** Both spellings count columns from 0, and the third, of an error while running, from 1. */
const PLACES = [
  [/; line (\d+) pos (\d+)/, 1],
  [/ ?\(line (\d+), pos (\d+)\)/, 1],
  [/\n== SQL \(line (\d+), position (\d+)\) ==/, 0],
] as const

function positionIn(message: string): Position | undefined {
  for (const [pattern, shift] of PLACES) {
    const [, line, column] = pattern.exec(message) ?? []
    if (line) return { line: Number(line), column: Number(column) + shift }
  }
  return undefined
}

/** Without the class, the SQL state, the place, the plan and the JVM's stack. */
function detailOf({ message }: Thrown): string {
  const [head] = message.split(/ ?SQLSTATE: \w{5}|; line \d+ pos \d+|;\n|\n== (?:SQL|DataFrame)|\n\s+at [\w$.]+[.(]/)
  return head
    .replace(PLACES[1][0], '')
    .replace(/^\s*\[[A-Z][A-Z\d_.]+\] /, '')
    .trim()
}

/** `chain` starts with the outermost exception. The first that has a class names the error. */
export function errorFrom(chain: readonly Thrown[]): Error {
  const own = executorError(chain.map(({ message }) => message).join('\n'))
  if (own) return own
  const first = chain.findIndex(({ errorClass }) => errorClass && !errorClass.startsWith('_LEGACY'))
  const [main, ...causes] = chain.slice(Math.max(0, first))
  const lines = [detailOf(main)]
  for (const cause of causes) {
    const text = `${cause.errorClass?.match(/^[A-Z]/) ? `[${cause.errorClass}] ` : ''}${detailOf(cause)}`
    if (!lines.join().includes(detailOf(cause))) lines.push(`Caused by: ${text}`)
  }
  const errorClass = main.errorClass ?? main.className.replace(/^.*\./, '')
  return new SparkError(errorClass, lines.join('\n'), positionIn(main.message))
}
