// Whether an answer is Spark's. An answer is a list of rows, in which decimals and dates are text.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { SPARK_VERSION } from '../engine/python/pins'
import { BENCH_CACHE } from './data'

export type Cell = string | number | boolean | null
export type Answer = readonly (readonly Cell[])[]

/** Doubles that were summed in another order differ in their last digits. */
const RELATIVE_ERROR = 1e-9
/** Spark rounds a decimal mean or quotient to six places, where other engines may give more or cut it off. */
const LAST_PLACE = 1e-6

const isNumeric = (cell: Cell): boolean => typeof cell === 'number' || /^-?(0|[1-9]\d*)(\.\d+)?$/.test(String(cell))

function sameCell(given: Cell, wanted: Cell, exactDecimals: boolean): boolean {
  if (given === wanted) return true
  if (!isNumeric(given) || !isNumeric(wanted)) return false
  const error = Math.abs(Number(given) - Number(wanted))
  if (typeof wanted === 'string')
    return !exactDecimals && error <= LAST_PLACE + Math.abs(Number(wanted)) * RELATIVE_ERROR
  if (Number.isInteger(wanted) && Number.isInteger(Number(given))) return error === 0
  return error <= Math.abs(Number(wanted)) * RELATIVE_ERROR
}

function compareRows(a: readonly Cell[], b: readonly Cell[]): number {
  for (const [i, cell] of a.entries()) {
    const [x, y] = [cell, b[i]].map((one) => (isNumeric(one) ? Number(one) : Infinity))
    if (x !== y) return x < y ? -1 : 1
    if (x === Infinity && cell !== b[i]) return String(cell) < String(b[i]) ? -1 : 1
  }
  return 0
}

/** How two answers differ, if they do. The order of rows does not count, since a tie leaves it open. */
export function difference(given: Answer, wanted: Answer, exactDecimals: boolean): string | undefined {
  if (given.length !== wanted.length) return `${given.length} rows where Spark has ${wanted.length}`
  const [ours, theirs] = [given, wanted].map((rows) => rows.toSorted(compareRows))
  const place = ours.findIndex(
    (row, i) => row.length !== theirs[i].length || row.some((cell, j) => !sameCell(cell, theirs[i][j], exactDecimals)),
  )
  return place < 0 ? undefined : `${JSON.stringify(ours[place])} where Spark has ${JSON.stringify(theirs[place])}`
}

/** Spark's answers to a program are kept beside the data, for the runs in which Spark itself is not timed. */
export class KeptAnswers {
  readonly #file: string

  constructor(program: unknown) {
    const digest = createHash('sha256')
      .update(JSON.stringify([SPARK_VERSION, program]))
      .digest('hex')
    this.#file = path.join(BENCH_CACHE, 'answers', `${digest.slice(0, 24)}.json`)
  }

  read(): Answer[] | undefined {
    return fs.existsSync(this.#file) ? JSON.parse(fs.readFileSync(this.#file, 'utf8')) : undefined
  }

  write(answers: readonly Answer[]): void {
    fs.mkdirSync(path.dirname(this.#file), { recursive: true })
    fs.writeFileSync(this.#file, JSON.stringify(answers))
  }
}
