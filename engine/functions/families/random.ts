import { fail } from '../../plan/errors'
import { randomSeed } from '../../plan/random'
import type { PartitionValue } from '../../plan/typed'
import * as T from '../../plan/types'
import { type BindSite, type Family, literalAt, macro } from '../core/entry'
import { checkedLength } from '../core/numbers'
import { bigint, constant, int, numeric, oneOf, optional, strict } from '../core/parameters'
import { widerType } from '../core/widening'

const seed = optional(constant(strict(oneOf(int, bigint))))

/** `place` is that of the seed among the arguments. */
function random(name: PartitionValue['name'], type: T.DataType, site: BindSite, place = 0): PartitionValue {
  const given =
    site.args.length > place ? BigInt(literalAt<bigint>(site, place) ?? 0) : site.environment.seed(randomSeed())
  return { kind: 'partitionValue', name, seed: given, type, nullable: false }
}

function uniformType([min, max]: readonly T.DataType[]): T.DataType {
  if (min.kind === 'decimal' && T.isIntegral(max)) return min
  return max.kind === 'decimal' && T.isIntegral(min) ? max : widerType(min, max, false)!
}

export const RANDOM: Family = {
  rand: macro({
    doc: 'A random number from 0 up to 1. A seed makes it repeatable.',
    aliases: ['random'],
    args: { seed },
    expand: (_, site) => random('rand', T.DOUBLE, site),
  }),
  randn: macro({
    doc: 'A random number from the standard normal distribution.',
    args: { seed },
    expand: (_, site) => random('randn', T.DOUBLE, site),
  }),
  uniform: macro({
    doc: 'A random number between two bounds, whole if both are.',
    args: { min: constant(strict(numeric)), max: constant(strict(numeric)), seed },
    expand([min, max, ...given], { call, cast, types }) {
      const [low, high] = [cast(min, T.DOUBLE), cast(max, T.DOUBLE)]
      return cast(call('+', low, call('*', call('-', high, low), call('rand', ...given))), uniformType(types))
    },
  }),
  randstr: macro({
    doc: 'Random letters and digits.',
    args: { length: constant(int), seed },
    expand(_, site) {
      const length = checkedLength(literalAt<number>(site, 0) ?? 0)
      if (length < 0) fail('INVALID_PARAMETER_VALUE.LENGTH', `A length cannot be negative: ${length}.`)
      return { ...random('randstr', T.STRING, site, 1), length }
    },
  }),
}
