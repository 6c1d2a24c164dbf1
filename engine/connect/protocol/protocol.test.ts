import fc from 'fast-check'
import { expect, test } from 'vitest'
import { rowsOf } from '../../plan/batch'
import * as T from '../../plan/types'
import { decode, encode } from './codec'
import { typeFromMessage, typeToMessage } from './data-types'
import { fieldsOfArrow, fromArrow } from './from-arrow'
import { literalFromMessage, literalToMessage } from './literals'
import { toArrow } from './to-arrow'

const RUNS = { seed: 9, numRuns: 200 }
const signed = (bits) => fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n)
const small = (bits) => signed(bits).map(Number)

const ATOMS = [
  [T.VOID, fc.constant(null)],
  [T.BOOLEAN, fc.boolean()],
  [T.TINYINT, small(8)],
  [T.SMALLINT, small(16)],
  [T.INT, small(32)],
  [T.BIGINT, signed(64)],
  [T.FLOAT, fc.float()],
  [T.DOUBLE, fc.double()],
  [T.decimal(38, 10), fc.bigInt(1n - 10n ** 38n, 10n ** 38n - 1n)],
  [T.STRING, fc.oneof(fc.string({ unit: 'binary' }), fc.constant('\ufeffa'))],
  [T.BINARY, fc.uint8Array()],
  [T.DATE, small(32)],
  [T.TIMESTAMP, signed(64)],
  [T.TIMESTAMP_NTZ, signed(64)],
  [T.YEAR_MONTH, small(32)],
  [T.DAY_TIME, signed(64)],
  [T.CALENDAR_INTERVAL, fc.tuple(small(32), small(32), signed(50))],
]

const orNull = (values) => fc.option(values, { freq: 4 })
const few = (values) => fc.array(values, { maxLength: 3 })
const struct = (parts) => [
  T.structOf(parts.map(([type], i) => T.field(`f${i}`, type))),
  fc.tuple(...parts.map(([, values]) => orNull(values))),
]

/** A type, with the values that it can have. */
function typed(depth) {
  if (depth === 0) return fc.constantFrom(...ATOMS)
  const inner = typed(depth - 1)
  return fc.oneof(
    typed(0),
    inner.map(([type, values]) => [T.arrayOf(type), few(orNull(values))]),
    inner.map(([type, values]) => [T.mapOf(T.STRING, type), few(fc.tuple(fc.string(), orNull(values)))]),
    few(inner).map(struct),
  )
}

test('a message has the bytes that the protobuf encoding gives it', () => {
  const bytes = encode('Relation', { common: { planId: -1n }, range: { end: 300n, step: 1n } })
  expect(bytes.toString('hex')).toBe('0a0b10ffffffffffffffffff017a0510ac021801')
  expect(decode('Relation', bytes)).toEqual({ common: { planId: -1n }, range: { end: 300n, step: 1n } })
})

test('maps, enums, defaults and packed numbers are read', () => {
  const write = { mode: 'SAVE_MODE_APPEND', options: JSON.parse('{"__proto__":"x","sep":""}') }
  const read = decode('WriteOperation', encode('WriteOperation', write))
  expect(read).toMatchObject({ mode: 'SAVE_MODE_APPEND', partitioningColumns: [] })
  expect(Object.entries(read.options)).toEqual(Object.entries(write.options))
  const packed = Buffer.from('1a10000000000000e03f000000000000f03f', 'hex')
  expect(decode('StatApproxQuantile', packed)).toEqual({ cols: [], probabilities: [0.5, 1], relativeError: 0 })
})

test('a field that is not read is reported by its name or its number', () => {
  const unread = []
  decode('Relation', Buffer.from('8a0200' + 'ea0400', 'hex'), (...field) => unread.push(field))
  expect(unread).toEqual([
    ['Relation', 'withWatermark'],
    ['Relation', 77],
  ])
})

test('a plan of 500 steps travels, and a far deeper one is refused', () => {
  const steps = (count) => Array.from({ length: count }).reduce((input) => ({ limit: { input, limit: 1 } }), {})
  const bytes = encode('Relation', steps(500))
  expect(encode('Relation', decode('Relation', bytes)).equals(bytes)).toBe(true)
  expect(() => encode('Relation', steps(5000))).toThrow('NESTING_LIMIT_EXCEEDED')
})

test('a message that was cut short is an error', () => {
  const bytes = encode('Relation', { sql: { query: 'select 1' } })
  for (let end = 1; end < bytes.length; end++) expect(() => decode('Relation', bytes.subarray(0, end))).toThrow()
})

test('any type and any literal come back as they were', () => {
  const pairs = typed(2).chain(([type, values]) => fc.tuple(fc.constant(type), orNull(values)))
  fc.assert(
    fc.property(pairs, ([type, value]) => {
      expect(typeFromMessage(decode('DataType', encode('DataType', typeToMessage(type))))).toEqual(type)
      const bytes = encode('Expression.Literal', literalToMessage(type, value))
      expect(literalFromMessage(decode('Expression.Literal', bytes))).toEqual({ type, value })
    }),
    RUNS,
  )
})

test('any rows come back from Arrow as they were, wherever the stream starts', () => {
  const tables = few(typed(2))
    .map(struct)
    .chain(([type, rows]) => fc.tuple(fc.constant(type.fields), fc.array(rows, { maxLength: 12 })))
  fc.assert(
    fc.property(tables, ([fields, rows]) => {
      const bytes = Buffer.concat([Buffer.alloc(3), toArrow(fields, rows)]).subarray(3)
      expect(fromArrow(bytes, fields).flatMap(rowsOf)).toEqual(rows)
      expect(fieldsOfArrow(bytes)).toEqual(fields)
    }),
    RUNS,
  )
})

test('vectors, and fields with the same name, come back from Arrow', () => {
  const fields = [T.field('v', T.VECTOR), T.field('v', T.structOf([T.field('a', T.INT), T.field('a', T.STRING)]))]
  const rows = [
    [
      [2, null, [1, 2]],
      [1, 'x'],
    ],
    [[9, [4], [0.5]], null],
  ]
  expect(fromArrow(toArrow(fields, rows), fields).flatMap(rowsOf)).toEqual(rows)
})

test('Arrow data of another type than its schema is refused', () => {
  const bytes = toArrow([T.field('a', T.STRING)], [['x']])
  expect(() => fromArrow(bytes, [T.field('a', T.INT)])).toThrow(
    'The data has the type STRING, but its schema says INT.',
  )
})
