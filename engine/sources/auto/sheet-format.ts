import { batchesOf } from '../../plan/batch'
import { flag, type Spelling, wholeNumber } from '../../plan/options'
import { type Field, field, STRING, typeSql } from '../../plan/types'
import type { Value } from '../../plan/value'
import { columnNames } from '../csv/csv-format'
import { unreadable } from '../file-errors'
import type { Format, Scan, Split } from '../format'
import { BadRows } from '../text/bad-rows'
import { CellReader, decide, emptyProfile, mergeProfiles, type Profile, type Reading } from './columns'
import { findFooter, findLayout, FOOT_ROWS, HEAD_ROWS, numberIn } from './layout'
import { filledCount, type RowReader, type SheetRow, textOf, tidyRows } from './sheet'

/** Where one file's table lies, as it was when it was surveyed. */
interface Extent {
  readonly modified: number
  readonly firstLine: number
  readonly lastLine: number
  /** The name of each column. One that has neither a name nor a value is null. */
  readonly names: (string | null)[]
}

interface Survey {
  readonly path: string
  readonly extent: Extent
  readonly profiles: Profile[]
  readonly warnings: string[]
}

interface Facts {
  readonly extents: Record<string, Extent>
  readonly columns: readonly { readonly name: string; readonly reading?: Reading }[]
}

const MOST_COLUMNS = 20_480

function surveySheet(split: Split, spelling: Spelling, readRows: RowReader): Survey {
  const { options } = spelling
  const warnings: string[] = []
  const warn = (message: string): void => void warnings.push(message)
  const skipped = wholeNumber(options, 'skipRows') ?? 0
  const rows = tidyRows(readRows(split, options, warn))
  const head: SheetRow[] = []
  for (let next; head.length < HEAD_ROWS && !(next = rows.next()).done;)
    if (next.value.line > skipped) head.push(next.value)
  const { header, firstLine, width } = findLayout(head, options, warn)

  const reader = new CellReader(spelling)
  const profiles: Profile[] = []
  const isUsed: boolean[] = []
  const body = { rows: 0, fewestFilled: Infinity, sums: [] as number[] }
  let lastLine = 0
  const observe = (row: SheetRow): void => {
    const { cells, line } = row
    if (cells.length > MOST_COLUMNS) throw new Error(`line ${line} has ${cells.length} columns`)
    cells.forEach((cell, place) => {
      if (cell === null) return
      if (header && place >= header.length && !isUsed[place])
        warn(
          `Line ${line} has more values than the header has names. The rest are in the column \`_c${place}\`. Check the options \`sep\` and \`quote\`.`,
        )
      isUsed[place] = true
      const profile = (profiles[place] ??= emptyProfile())
      reader.observe(profile, cell, line)
      if (profile.readings['.'] ?? profile.readings[',']) body.sums[place] = (body.sums[place] ?? 0) + numberIn(cell)
    })
    body.rows++
    body.fewestFilled = Math.min(body.fewestFilled, filledCount(row))
    lastLine = line
  }
  // The last rows are held back until it is known whether they belong to the table.
  const foot: SheetRow[] = []
  const footRows = Math.max(FOOT_ROWS, wholeNumber(options, 'skipFooter') ?? 0)
  for (const part of [head, rows])
    for (const row of part) if (row.line >= firstLine && foot.push(row) > footRows) observe(foot.shift()!)
  foot.slice(0, Math.max(0, foot.length - findFooter(foot, body, options, warn))).forEach(observe)

  const cells = Array.from(
    { length: Math.max(width, profiles.length) },
    (_, place) => textOf(header?.[place]).replace(/\s+/g, ' ') || null,
  )
  const names = columnNames(cells).map((name, place) => (cells[place] !== null || isUsed[place] ? name : null))
  if (names.length === 0) throw new Error('it is empty')
  if (body.rows === 0) warn('It has a header, but no rows.')
  return {
    path: split.path,
    extent: { modified: split.modified, firstLine, lastLine, names },
    profiles: names.map((_, place) => profiles[place] ?? emptyProfile()),
    warnings,
  }
}

function* readSheet(split: Split, scan: Scan, readRows: RowReader): Generator<Value[]> {
  const { extents, columns } = scan.facts as Facts
  const known = extents[split.path]
  const { firstLine, lastLine, names } =
    known?.modified === split.modified ? known : surveySheet(split, scan, readRows).extent
  const reader = new CellReader(scan)
  const badRows = new BadRows(split, scan)
  const wanted = scan.columns.map((place) => ({
    ...scan.fields[place],
    at: names.findIndex((name) => name?.toLowerCase() === columns[place]?.name.toLowerCase()),
    read: reader.readerFor(scan.fields[place].type, columns[place]?.reading),
  }))
  for (const { line, cells } of tidyRows(readRows(split, scan.options))) {
    if (line > lastLine) return
    if (line < firstLine) continue
    let problem: string | undefined
    const row = wanted.map(({ name, type, at, read }) => {
      const value = read(cells[at] ?? null)
      if (value === undefined) problem ??= `'${textOf(cells[at]).slice(0, 60)}' in \`${name}\` is not ${typeSql(type)}`
      return value ?? null
    })
    if (problem === undefined || badRows.keeps(line - 1, problem)) yield row
  }
}

/** A format for tables as people save them. Where there are several files, their columns are matched by name. */
export function sheetFormat(readRows: RowReader): Format {
  return {
    async describe({ files: all, options, schema, zone }, { survey, warn }) {
      const files = all.filter(({ size }) => size > 0)
      if (files.length === 0 && !schema) throw unreadable(all[0].path, 'it is empty.')
      const surveys = (await survey(files, { options, zone })) as Survey[]
      const merged = new Map<string, { name: string; profile: Profile }>()
      for (const { path, extent, profiles, warnings } of surveys) {
        for (const message of warnings) warn(message.startsWith(path) ? message : `${path}: ${message}`)
        extent.names.forEach((name, place) => {
          const known = merged.get(name?.toLowerCase() ?? '') ?? { name: name!, profile: emptyProfile() }
          if (name !== null)
            merged.set(name.toLowerCase(), { ...known, profile: mergeProfiles(known.profile, profiles[place]) })
        })
      }
      const names = [...merged.values()].map(({ name }) => name)
      const infers = flag(options, 'inferSchema', true)
      const tell = (message: string): void =>
        void (infers && warn(files.length === 1 ? `${files[0].path}: ${message}` : message))
      const decisions = decide(
        [...merged.values()].map(({ profile }) => profile),
        names,
        { options, zone },
        tell,
      )
      const fields: readonly Field[] =
        schema ?? names.map((name, i) => field(name, infers ? decisions[i].type : STRING))
      const columns = names.map((name, i) => ({ name, reading: decisions[i].reading }))
      return {
        fields,
        facts: {
          extents: Object.fromEntries(surveys.map(({ path, extent }) => [path, extent])),
          columns,
        } satisfies Facts,
      }
    },
    survey: (split, request) => surveySheet(split, request as Spelling, readRows),
    read: (split, scan) => batchesOf(readSheet(split, scan, readRows), scan.columns.length),
  }
}
