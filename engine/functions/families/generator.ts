import { fail } from '../../plan/errors'
import { literal, type Typed } from '../../plan/typed'
import * as T from '../../plan/types'
import { type BindSite, type Entry, type Family, literalAt, macro, type Signature } from '../core/entry'
import { any, array, constant, elementOf, int, map, oneOf, rest, strict } from '../core/parameters'
import { commonType } from '../core/widening'
import { NULL } from './conditional'

/** `rows` gives an array of structs, one for each row. */
export function generator(
  signature: Omit<Signature, 'expand'>,
  outer: boolean,
  rows: (site: BindSite) => Typed,
): Entry {
  return macro({
    ...signature,
    generates: true,
    expand(_, site) {
      const child = rows(site)
      return { kind: 'generator', name: site.name, child, outer, type: child.type, nullable: false }
    },
  })
}

export function rowOf({ call }: BindSite, columns: readonly (readonly [string, Typed])[]): Typed {
  return call('named_struct', ...columns.flatMap(([name, value]) => [literal(T.STRING, name), value]))
}

function exploded(site: BindSite, numbered: boolean): Typed {
  const [collection] = site.args
  const isMap = collection.type.kind === 'map'
  const elements = isMap ? site.call('map_entries', collection) : collection
  const { element, containsNull } = elements.type as T.ArrayOf
  const row = site.lambda([element, T.INT], (value, place) => {
    const present = { ...value, nullable: containsNull }
    const own = isMap
      ? (['key', 'value'] as const).map((name, i) => [name, site.call('$field', present, literal(T.INT, i))] as const)
      : [['col', present] as const]
    return rowOf(site, [...(numbered ? [['pos', { ...place, nullable: false }] as const] : []), ...own])
  })
  return site.call('transform', elements, row)
}

function structs(site: BindSite): Typed {
  return elementOf(site.types[0]).kind === 'struct'
    ? site.args[0]
    : site.mismatch('UNEXPECTED_INPUT_TYPE', 'it takes an array of structs.')
}

function stacked(site: BindSite): Typed {
  const count = literalAt<number>(site, 0)!
  if (!(count > 0)) site.mismatch('VALUE_OUT_OF_RANGE', 'the number of rows must be above 0.')
  if (count > 100_000) fail('COLLECTION_SIZE_LIMIT_EXCEEDED', '`stack` makes at most 100,000 rows.')
  const values = site.args.slice(1)
  const width = Math.ceil(values.length / count)
  const types = Array.from({ length: width }, (_, column) => {
    const own = values.filter(({ type }, i) => i % width === column && type.kind !== 'void').map(({ type }) => type)
    if (own.some((type) => !T.sameType(type, own[0])))
      site.mismatch('STACK_COLUMN_DIFF_TYPES', `column ${column} has values of several types.`)
    return commonType(own, site.ansi)!
  })
  const row = (i: number): Typed =>
    rowOf(
      site,
      types.map((type, column) => [
        `col${column}`,
        { ...site.cast(values[i * width + column] ?? NULL, type), nullable: true },
      ]),
    )
  return site.call('array', ...Array.from({ length: count }, (_, i) => row(i)))
}

const collection = { collection: { ...oneOf(array, map), convert: () => undefined } }
const KEEPS_EMPTY = ' An empty or NULL one makes a row of NULLs.'
const EXPLODE = 'A row for each element of an array, or entry of a map.'
const POSEXPLODE = 'A row for each element or entry, with its place from 0.'
const INLINE = 'A row for each struct in an array.'

export const GENERATOR: Family = {
  explode: generator({ doc: EXPLODE, args: collection }, false, (site) => exploded(site, false)),
  explode_outer: generator({ doc: EXPLODE + KEEPS_EMPTY, args: collection }, true, (site) => exploded(site, false)),
  posexplode: generator({ doc: POSEXPLODE, args: collection }, false, (site) => exploded(site, true)),
  posexplode_outer: generator({ doc: POSEXPLODE + KEEPS_EMPTY, args: collection }, true, (site) =>
    exploded(site, true),
  ),
  inline: generator({ doc: INLINE, args: { input: array } }, false, structs),
  inline_outer: generator({ doc: INLINE + KEEPS_EMPTY, args: { input: array } }, true, structs),
  stack: generator(
    { doc: 'The values, dealt into this many rows.', args: { rows: constant(strict(int)), values: rest(any, 1) } },
    false,
    stacked,
  ),
}
