import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { murmur3 } from '../../plan/murmur3'
import { sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import type { CalendarInterval, Entry as MapEntry, Value } from '../../plan/value'
import { aggregate, type BindSite, type Family, literalAt, scalar } from '../core/entry'
import * as P from '../core/parameters'
import { any, binary, rest } from '../core/parameters'
import { xxhash64 } from '../formats/xxhash64'

const bytesOf = ({ buffer }: ArrayBufferView): Uint8Array => new Uint8Array(buffer)
const intBytes = (n: number): Uint8Array => bytesOf(Int32Array.of(n))
const longBytes = (n: bigint): Uint8Array => bytesOf(BigInt64Array.of(n))

/** As Java's BigInteger gives them: big-endian, in two's complement, as few as hold the sign. */
function integerBytes(n: bigint): Uint8Array {
  let length = 1
  while (BigInt.asIntN(8 * length, n) !== n) length++
  return Buffer.from(
    BigInt.asUintN(8 * length, n)
      .toString(16)
      .padStart(2 * length, '0'),
    'hex',
  )
}

/** The pieces of bytes that Spark hashes for a value, each with the hash so far as its seed. */
function piecesOf(value: Value, type: DataType): Uint8Array[] {
  if (value === null) return []
  switch (type.kind) {
    case 'string':
    case 'binary':
      return [Buffer.from(value as string)]
    case 'float':
      return [Number.isNaN(value) ? intBytes(0x7fc00000) : bytesOf(Float32Array.of((value as number) + 0))]
    case 'double':
      return [Number.isNaN(value) ? longBytes(0x7ff8n << 48n) : bytesOf(Float64Array.of((value as number) + 0))]
    case 'decimal':
      return [type.precision <= 18 ? longBytes(value as bigint) : integerBytes(value as bigint)]
    case 'interval':
      return [longBytes((value as CalendarInterval)[2]), intBytes((value as CalendarInterval)[0])]
    case 'array':
      return (value as Value[]).flatMap((element) => piecesOf(element, type.element))
    case 'map':
      return (value as MapEntry[]).flatMap(([key, mapped]) => [
        ...piecesOf(key, type.key),
        ...piecesOf(mapped, type.value),
      ])
    case 'struct':
      return type.fields.flatMap((field, i) => piecesOf((value as Value[])[i], field.type))
    default:
      return [typeof value === 'bigint' ? longBytes(value) : intBytes(Number(value))]
  }
}

const allPieces = (values: readonly Value[], types: readonly DataType[]): Uint8Array[] =>
  values.flatMap((value, i) => piecesOf(value, types[i]))
const longHash = (pieces: readonly Uint8Array[]): bigint => pieces.reduce((seed, piece) => xxhash64(piece, seed), 42n)

function withoutMaps(site: BindSite, type: DataType): DataType {
  return site.types.some(T.hasMap)
    ? site.mismatch('HASH_MAP_TYPE', 'equal maps may have different hashes, so a map is refused.')
    : type
}

const digest = (algorithm: string, bytes: Uint8Array): string => createHash(algorithm).update(bytes).digest('hex')

/** The number of bits that pick a register, for a relative standard deviation. */
const precisionFor = (deviation: number): number => Math.ceil(2 * Math.log2(1.106 / deviation))

/** Ertl's estimator, which needs no table of biases. For few values, it is linear counting, as in Spark. */
function estimate(ranks: ReadonlyMap<number, number>, precision: number): bigint {
  const size = 2 ** precision
  const empty = size - ranks.size
  const linear = size * Math.log(size / empty)
  if (linear <= 0.7 * size) return BigInt(Math.round(linear))
  let [sigma, power] = [empty / size, empty / size]
  for (let weight = 1; power > 0; weight *= 2) sigma += (power *= power) * weight
  const sum = [...ranks.values()].reduce((total, rank) => total + 2 ** -rank, size * sigma)
  return BigInt(Math.round((size * size) / (2 * Math.LN2 * (1 + 1.079 / size) * sum)))
}

export const APPROXIMATE_COUNT: Family = {
  approx_count_distinct: aggregate({
    doc: 'About how many different values there are, by HyperLogLog, with a relative standard deviation of `rsd`.',
    args: { value: any, rsd: P.optional(P.constant(P.double)) },
    label: ([value]) => `approx_count_distinct(${value})`,
    returns(site) {
      const precision = precisionFor(literalAt<number>(site, 1) ?? 0.05)
      return precision >= 4 && precision <= 40
        ? T.BIGINT
        : site.mismatch('VALUE_OUT_OF_RANGE', 'rsd must be from 0.000002 to 0.39.')
    },
    nullable: false,
    sql([value], site) {
      const precision = precisionFor(literalAt<number>(site, 1) ?? 0.05)
      // A register and its rank, as one number. Only the different ones are kept, which bounds the memory.
      const mark = (one: Value): bigint => {
        const hash = longHash(piecesOf(one, site.types[0]))
        const tail = BigInt.asUintN(64 - precision, hash)
        return (
          (hash >> BigInt(64 - precision)) * 64n + BigInt(65 - precision - (tail === 0n ? 0 : tail.toString(2).length))
        )
      }
      const count = (marks: bigint[] | null): bigint => {
        const ranks = new Map<number, number>()
        for (const one of marks ?? [])
          ranks.set(Number(one >> 6n), Math.max(Number(one & 63n), ranks.get(Number(one >> 6n)) ?? 0))
        return estimate(ranks, precision)
      }
      const marked = site.host(
        { key: `register ${precision}`, args: [site.types[0]], returns: T.BIGINT, evaluate: mark },
        [value],
      )
      const marks = site.over('list', [marked], { distinct: true, where: sql`${value} IS NOT NULL` })
      return site.host(
        {
          key: `estimate ${precision}`,
          args: [T.arrayOf(T.BIGINT)],
          returns: T.BIGINT,
          evaluate: count,
          takesNull: true,
        },
        [marks],
      )
    },
  }),
}

export const HASH: Family = {
  hash: scalar({
    doc: 'The 32-bit Murmur3 hash of the values, by which Spark partitions.',
    args: { values: rest(any, 1) },
    returns: (site) => withoutMaps(site, T.INT),
    nullable: false,
    takesNull: true,
    prepare:
      ({ types }) =>
      (...values: Value[]) =>
        allPieces(values, types).reduce((seed, piece) => murmur3(piece, seed), 42),
  }),
  xxhash64: scalar({
    doc: 'The 64-bit xxHash of the values.',
    args: { values: rest(any, 1) },
    returns: (site) => withoutMaps(site, T.BIGINT),
    nullable: false,
    takesNull: true,
    prepare:
      ({ types }) =>
      (...values: Value[]) =>
        BigInt.asIntN(64, longHash(allPieces(values, types))),
  }),
  md5: scalar({
    doc: 'The MD5 digest, in hexadecimal.',
    args: { bytes: binary },
    returns: T.STRING,
    sql: ([bytes]) => sql`md5(${bytes})`,
  }),
  sha1: scalar({
    doc: 'The SHA-1 digest, in hexadecimal.',
    aliases: ['sha'],
    args: { bytes: binary },
    returns: T.STRING,
    sql: ([bytes]) => sql`sha1(${bytes})`,
  }),
  sha2: scalar({
    doc: 'The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256.',
    args: { bytes: binary, bits: P.int },
    returns: T.STRING,
    nullable: true,
    sql: ([bytes], site) => (literalAt(site, 1) === 256 ? sql`sha256(${bytes})` : undefined),
    js: (bytes: Uint8Array, bits: number) =>
      [0, 224, 256, 384, 512].includes(bits) ? digest(`sha${bits || 256}`, bytes) : null,
  }),
  crc32: scalar({
    doc: 'The CRC-32 checksum.',
    args: { bytes: binary },
    returns: T.BIGINT,
    js: (bytes: Uint8Array) => BigInt(crc32(bytes)),
  }),
}
