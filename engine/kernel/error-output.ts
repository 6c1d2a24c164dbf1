import { inspect } from 'node:util'
import type { OutputOf } from '../../notebook/output'
import { framesOf } from '../local/threads/packed-error'
import { SparkError } from '../plan/errors'
import { paragraphOf } from './typescript/sources'

/** An error whose place in the paragraph is known without a stack. */
export class PlacedError extends Error {
  constructor(
    message: string,
    readonly line?: number,
    readonly column?: number,
    /** The user's own frames. */
    readonly frames?: string,
  ) {
    super(message)
  }
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(paragraph-\d+):(\d+):(\d+)\)?$/

function messageOf(error: Error): string {
  const own = error instanceof SparkError || error.name === 'Error' ? error.message : `${error.name}: ${error.message}`
  const text = own.replace(/ imported from \S+paragraph\.cjs/, '')
  return error.cause instanceof Error ? `${text}\nCaused by: ${error.cause.message}` : text
}

/** What the cell shows for an error: its message, its line in this paragraph, and only the user's own frames. */
export function errorOutput(error: unknown, paragraphId?: string): OutputOf<'error'> {
  if (error instanceof PlacedError)
    return { kind: 'error', message: error.message, line: error.line, column: error.column, stack: error.frames }
  if (!(error instanceof Error)) return { kind: 'error', message: typeof error === 'string' ? error : inspect(error) }
  const frames = framesOf(error).flatMap((text) => {
    const [, name, file, line, column] = FRAME.exec(text) ?? []
    return file ? [{ name, isHere: paragraphOf(file) === paragraphId, line: Number(line), column: Number(column) }] : []
  })
  const here = frames.find(({ isHere }) => isHere)
  const lines = frames.map(({ name, isHere, line }) => {
    const place = `line ${line}${isHere ? '' : ' of another paragraph'}`
    return name && !/<anonymous>|^accept$|^s\d+$/.test(name) ? `at ${name} (${place})` : `at ${place}`
  })
  const stack = new Set(lines).size > 1 ? [...new Set(lines)].join('\n') : undefined
  return { kind: 'error', message: messageOf(error), line: here?.line, column: here?.column, stack }
}
