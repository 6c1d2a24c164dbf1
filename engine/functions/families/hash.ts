import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { murmur3, murmur3Int, murmur3Long } from '../../plan/murmur3'
import { sql } from '../../plan/sql-text'
import * as T from '../../plan/types'
import { type DataType } from '../../plan/types'
import type { CalendarInterval, Entry as MapEntry, Value } from '../../plan/value'
import { aggregate, type BindSite, type Family, literalAt, scalar } from '../core/entry'
import * as P from '../core/parameters'
import { any, binary, rest } from '../core/parameters'
import { xxhash64 } from '../formats/xxhash64'

/** What Spark hashes at a time: an int, a long or some bytes. */
type Piece = number | bigint | Uint8Array

const scratch = new DataView(new ArrayBuffer(8))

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

/** Passes each piece of a value to `add`. */
function eachPiece(value: Value, type: DataType, add: (piece: Piece) => void): void {
  if (value === null) return
  switch (type.kind) {
    case 'string':
      return add(Buffer.from(value as string))
    case 'boolean':
      return add(Number(value))
    case 'float':
      scratch.setFloat32(0, (value as number) + 0)
      return add(Number.isNaN(value) ? 0x7fc00000 : scratch.getInt32(0))
    case 'double':
      scratch.setFloat64(0, (value as number) + 0)
      return add(Number.isNaN(value) ? 0x7ff8n << 48n : scratch.getBigInt64(0))
    case 'decimal':
      return add(type.precision <= 18 ? (value as bigint) : integerBytes(value as bigint))
    case 'interval':
      add((value as CalendarInterval)[2])
      return add((value as CalendarInterval)[0])
    case 'array':
      return (value as Value[]).forEach((element) => eachPiece(element, type.element, add))
    case 'map':
      return (value as MapEntry[]).forEach((entry) =>
        entry.forEach((part, i) => eachPiece(part, i === 0 ? type.key : type.value, add)),
      )
    case 'struct':
      return type.fields.forEach((field, i) => eachPiece((value as Value[])[i], field.type, add))
    default:
      return add(value as Piece)
  }
}

/** Each piece is hashed with the hash so far as its seed. */
function hasher<H>(
  types: readonly DataType[],
  first: H,
  next: (piece: Piece, seed: H) => H,
): (...values: Value[]) => H {
  let hash = first
  const add = (piece: Piece): void => void (hash = next(piece, hash))
  return (...values) => {
    hash = first
    for (let i = 0; i < values.length; i++) eachPiece(values[i], types[i], add)
    return hash
  }
}

function murmurPiece(piece: Piece, seed: number): number {
  return typeof piece === 'number'
    ? murmur3Int(piece, seed)
    : typeof piece === 'bigint'
      ? murmur3Long(piece, seed)
      : murmur3(piece, seed)
}

function xxhashPiece(piece: Piece, seed: bigint): bigint {
  if (typeof piece === 'object') return xxhash64(piece, seed)
  if (typeof piece === 'number') scratch.setInt32(0, piece, true)
  else scratch.setBigInt64(0, piece, true)
  return xxhash64(new Uint8Array(scratch.buffer, 0, typeof piece === 'number' ? 4 : 8), seed)
}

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
      const hashOf = hasher(site.types, 42n, xxhashPiece)
      // A register and its rank, as one number. Only the different ones are kept, which bounds the memory.
      const mark = (one: Value): bigint => {
        const hash = hashOf(one)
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
    prepare: ({ types }) => hasher(types, 42, murmurPiece),
  }),
  xxhash64: scalar({
    doc: 'The 64-bit xxHash of the values.',
    args: { values: rest(any, 1) },
    returns: (site) => withoutMaps(site, T.BIGINT),
    nullable: false,
    takesNull: true,
    prepare({ types }) {
      const hashOf = hasher(types, 42n, xxhashPiece)
      return (...values: Value[]) => BigInt.asIntN(64, hashOf(...values))
    },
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
