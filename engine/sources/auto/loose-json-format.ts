import { BIGINT, type Field, field, STRING } from '../../plan/types'
import type { Format, Scan, Split } from '../format'
import { json } from '../json/json-format'
import { corruptColumnName } from '../text/bad-rows'
import { CellReader, decide, emptyProfile, mergeProfiles, type Profile, type Reading } from './columns'
import { type SheetCell, tidy } from './sheet'

/** How each column that JSON holds as text is read. */
type Facts = Record<number, Reading | undefined>

type TextScan = Pick<Scan, 'fields' | 'columns' | 'options' | 'zone'>

function profileText(split: Split, scan: TextScan): Profile[] {
  const reader = new CellReader(scan)
  const profiles = scan.columns.map(emptyProfile)
  let before = 0
  for (const { length, columns } of json.read!(split, { ...scan, facts: undefined, warn: () => {} })) {
    columns.forEach((column, i) => {
      for (let row = 0; row < length; row++)
        reader.observe(profiles[i], tidy(column[row] as SheetCell), before + row + 1)
    })
    before += length
  }
  return profiles
}

/** JSON whose text columns are read as those of a sheet are: they may turn out to be numbers, dates or booleans. */
export const looseJson: Format = {
  async describe(read, services) {
    const { fields } = await json.describe(read, services)
    const { files, options, zone, schema } = read
    const isText = ({ name, type }: Field): boolean => type.kind === 'string' && name !== corruptColumnName(options)
    const columns = schema ? [] : fields.flatMap((one, place) => (isText(one) ? [place] : []))
    if (columns.length === 0) return { fields, facts: {} }
    const surveys = (await services.survey(files, { fields, columns, options, zone } satisfies TextScan)) as Profile[][]
    const profiles = columns.map((_, i) => surveys.map((survey) => survey[i]).reduce(mergeProfiles))
    // A number in JSON has a point, so that reading is the plain one, as in a file with commas between its fields.
    const spelling = { zone, options: { sep: ',', ...options } }
    const warn = (message: string): void =>
      services.warn(`${files[0].path}: ${message.replace(' on line ', ' in row ')}`)
    const decisions = decide(
      profiles,
      columns.map((place) => fields[place].name),
      spelling,
      warn,
    )
    const typed = fields.map((one, place) => {
      const { type } = decisions[columns.indexOf(place)] ?? one
      return field(one.name, type.kind === 'int' ? BIGINT : type)
    })
    return { fields: typed, facts: Object.fromEntries(columns.map((place, i) => [place, decisions[i].reading])) }
  },

  survey: (split, request) =>
    'columns' in (request as object) ? profileText(split, request as TextScan) : json.survey!(split, request),

  *read(split, scan) {
    const [facts, reader] = [scan.facts as Facts, new CellReader(scan)]
    const fields = scan.fields.map((one, place) => (place in facts ? field(one.name, STRING) : one))
    const readers = scan.columns.map((place) =>
      place in facts ? reader.readerFor(scan.fields[place].type, facts[place]) : undefined,
    )
    for (const { length, columns } of json.read!(split, { ...scan, fields })) {
      const converted = readers.map((read, i) =>
        read ? Array.from(columns[i], (text) => read(tidy(text as SheetCell)) ?? null) : columns[i],
      )
      yield { length, columns: converted }
    }
  },
}
