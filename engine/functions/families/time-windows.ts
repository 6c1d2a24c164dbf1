import { floorMod, MICROS_PER_DAY } from '../../plan/calendar'
import { fail } from '../../plan/errors'
import { parseUnitAmounts } from '../../plan/parse-interval'
import { literal } from '../../plan/typed'
import * as T from '../../plan/types'
import { type Family, literalAt, macro, scalar, type Site } from '../core/entry'
import { checkedLength } from '../core/numbers'
import { anyTimestamp, constant, optional, string, struct } from '../core/parameters'
import { generator, rowOf } from './generator'

function duration(site: Site, place: number): bigint | undefined {
  const written = literalAt<string>(site, place)
  if (written === undefined) return undefined
  const amounts = parseUnitAmounts(written ?? '')
  if (amounts?.months === 0n) return amounts.days * MICROS_PER_DAY + amounts.micros
  return fail(
    'CANNOT_PARSE_INTERVAL',
    `'${written}' is not a length of time in weeks or smaller units, such as '10 minutes'.`,
  )
}

const args = {
  time: anyTimestamp,
  length: constant(string),
  slide: optional(constant(string)),
  offset: optional(constant(string)),
}

export const TIME_WINDOWS: Family = {
  window: generator(
    {
      doc: "A row with the `start` and `end` of each span of this length, such as '10 minutes', that holds the time.",
      args,
    },
    false,
    (site) => {
      const spans = site.call('$time_windows', ...site.args)
      const row = site.lambda([(spans.type as T.ArrayOf).element], (span) =>
        rowOf(site, [['window', { ...span, nullable: false }]]),
      )
      return site.call('transform', spans, row)
    },
  ),
  $time_windows: scalar({
    doc: 'The spans that hold a time.',
    args,
    returns(site) {
      const [length, slide = length] = [duration(site, 1)!, duration(site, 2)]
      if (slide <= 0n || slide > length)
        site.mismatch('VALUE_OUT_OF_RANGE', 'the slide must be above 0, and no more than the length.')
      checkedLength(Number(length / slide))
      return T.arrayOf(T.structOf([T.field('start', site.types[0]), T.field('end', site.types[0])]), false)
    },
    prepare(site) {
      const [length, slide = length, offset = 0n] = [duration(site, 1)!, duration(site, 2), duration(site, 3)]
      return (time: bigint) => {
        const spans = []
        for (let start = time - floorMod(time - offset, slide); start + length > time; start -= slide)
          spans.push([start, start + length])
        return spans
      }
    },
  }),
  window_time: macro({
    doc: 'The last instant of a span that `window` gave.',
    args: { window: struct },
    expand([span], site) {
      const { fields } = span.type as T.StructOf
      if (fields.length !== 2 || !T.isTimestamp(fields[1].type))
        site.mismatch('UNEXPECTED_INPUT_TYPE', 'it takes a result of `window`.')
      return site.call('-', site.call('$field', span, literal(T.INT, 1)), literal(T.DAY_TIME, 1n))
    },
  }),
}
