import { decimalToNumber, rescale, type Rounding } from '../../plan/decimal-math'
import { castSql, raw, sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type Entry, type Evaluate, type Family, literalAt, scalar, type Site, type TypedSite } from '../core/entry'
import { decimalResult, scaledOf, wholeResult } from '../core/numbers'
import { constant, int, numeric, optional, strict } from '../core/parameters'
import { asDecimal, boundedDecimal } from '../core/widening'

const placesOf = (site: Site): number => literalAt<number>(site, 1) ?? 0

function roundedType(site: Site): T.DataType {
  const [type] = site.types
  if (type.kind !== 'decimal') return type
  const places = placesOf(site)
  // Rounding up can add a digit.
  const whole = type.precision - type.scale + 1
  if (places < 0) return boundedDecimal(Math.max(whole, 1 - places), 0)
  return boundedDecimal(whole + Math.min(type.scale, places), Math.min(type.scale, places))
}

function rounder(rounding: Rounding, site: TypedSite): Evaluate {
  const { type, types, ansi } = site
  const places = Math.max(placesOf(site), -400)
  const round = (unscaled: bigint, scale: number, resultScale: number): bigint =>
    places >= scale
      ? rescale(unscaled, scale, resultScale)
      : rescale(rescale(unscaled, scale, places, rounding), places, resultScale)
  if (type.kind === 'decimal') {
    return (n: bigint) => decimalResult(round(n, (types[0] as T.Decimals).scale, type.scale), type, true)
  }
  if (T.isIntegral(type)) return (n: number) => wholeResult(round(BigInt(n), 0, 0), type, ansi)
  return (n: number) => {
    if (!Number.isFinite(n)) return n
    const { unscaled, scale } = scaledOf(n)
    const rounded = places >= scale ? n + 0 : decimalToNumber(round(unscaled, scale, places), places)
    return type.kind === 'float' ? Math.fround(rounded) : rounded
  }
}

function nearest(rounding: Rounding, doc: string): Entry {
  return scalar({
    doc,
    args: { value: numeric, places: optional(constant(int), 0) },
    returns: roundedType,
    nullable: true,
    sql([value], site) {
      const places = literalAt<number>(site, 1)
      if (typeof places !== 'number' || places < 0 || places > 15) return undefined
      if (T.isIntegral(site.type)) return value
      if (site.type.kind === 'decimal' && rounding === 'halfUp' && site.type.precision < T.MAX_PRECISION) {
        return castSql(
          sql`round(${castSql(value, T.decimal(38, (site.types[0] as T.Decimals).scale))}, ${places})`,
          site.type,
        )
      }
      if (site.type.kind !== 'double') return undefined
      // Spark rounds the digits that a double prints as, which matters only very near a half.
      const scaled = sql`(${value} * 1e${places})`
      const isClear = sql`abs(${scaled}) < 1e12 AND abs(${scaled} - round(${scaled})) < 0.499`
      return sql`CASE WHEN ${value} IS NULL OR ${isClear} THEN round(${scaled}) / 1e${places} + 0e0 ELSE ${site.js()} END`
    },
    prepare: (site) => rounder(rounding, site),
  })
}

function directed(rounding: 'ceiling' | 'floor', doc: string, aliases?: readonly string[]): Entry {
  const name = rounding === 'floor' ? 'floor' : 'ceil'
  return scalar({
    doc,
    aliases,
    args: { value: numeric, places: optional(constant(strict(int))) },
    label: (args, site) =>
      `${args.length === 1 && site.name === name ? name.toUpperCase() : site.name}(${args.join(', ')})`,
    unify({ types: [type, places] }) {
      if (!places) return [type.kind === 'decimal' || type.kind === 'bigint' ? type : T.DOUBLE]
      return [type.kind === 'float' ? T.decimal(14, 7) : type.kind === 'double' ? T.decimal(30, 15) : asDecimal(type)]
    },
    returns(site) {
      const [type] = site.types
      if (type.kind !== 'decimal') return T.BIGINT
      return type.scale === 0 && site.args.length === 1 ? type : roundedType(site)
    },
    nullable: true,
    sql([value], site) {
      if (site.types[0].kind === 'bigint') return value
      if (site.types[0].kind !== 'double') return undefined
      return sql`CASE WHEN abs(${value}) >= 9e18 THEN ${site.js()} ELSE CAST(${raw(name)}(${value}) AS BIGINT) END`
    },
    prepare(site) {
      if (site.types[0].kind !== 'double') return rounder(rounding, site)
      return (n: number) => (n >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math[name](Math.max(n, -(2 ** 63))) || 0))
    },
  })
}

export const ROUNDING: Family = {
  round: nearest('halfUp', 'The value rounded to some decimal places, with halves going away from 0.'),
  bround: nearest('halfEven', 'The value rounded to some decimal places, with halves going to the even digit.'),
  ceil: directed('ceiling', 'The value rounded up.', ['ceiling']),
  floor: directed('floor', 'The value rounded down.'),
}
