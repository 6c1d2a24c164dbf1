/** Messages to bytes and back, by their declarations. */
import protobuf from 'protobufjs/minimal.js'
import { fail } from '../../plan/errors'
import { type Decoded, ENUMS, type Message, type MessageName, MESSAGES } from './messages'
import type { Declarations, Rule } from './messages/declaration'

type Reader = protobuf.Reader
type Writer = protobuf.Writer
type Fields = Record<string, unknown>

/** Told of a field that was skipped: by its name if it is declared as `refused`, and else by its number. */
export type OnUnread = (message: MessageName, field: string | number) => void

interface Scalar {
  readonly wire: number
  readonly zero: unknown
  read(reader: Reader): unknown
  write(writer: Writer, value: never): void
}

interface Slot {
  readonly name: string
  readonly number: number
  readonly type: string
  readonly rule?: Rule
  readonly scalar?: Scalar
}

const [VARINT, FIXED64, SIZED, FIXED32] = [0, 1, 2, 5]
/** Spark has the same limit. Each step of a DataFrame nests two messages. */
const MAX_DEPTH = 1024

const SCALARS: Record<string, Scalar> = {
  bool: { wire: VARINT, zero: false, read: (from) => from.bool(), write: (to, value) => to.bool(value) },
  int32: { wire: VARINT, zero: 0, read: (from) => from.int32(), write: (to, value) => to.int32(value) },
  float: { wire: FIXED32, zero: 0, read: (from) => from.float(), write: (to, value) => to.float(value) },
  double: { wire: FIXED64, zero: 0, read: (from) => from.double(), write: (to, value) => to.double(value) },
  bytes: { wire: SIZED, zero: new Uint8Array(), read: (from) => from.bytes(), write: (to, value) => to.bytes(value) },
  string: {
    wire: SIZED,
    zero: '',
    read: (from) => from.string(),
    write: (to, value: string) => to.bytes(Buffer.from(value)),
  },
  int64: {
    wire: VARINT,
    zero: 0n,
    read(from) {
      const { low, high } = from.int64()
      return (BigInt(high) << 32n) | BigInt(low >>> 0)
    },
    write(to, value: bigint) {
      to.int64({ low: Number(BigInt.asIntN(32, value)), high: Number(value >> 32n), unsigned: false })
    },
  },
}

function enumScalar(names: readonly string[]): Scalar {
  return {
    wire: VARINT,
    zero: names[0],
    // A number from a later release reads as the first name, which by convention means "unspecified".
    read: (from) => names[from.int32()] ?? names[0],
    write: (to, name) => to.int32(names.indexOf(name)),
  }
}

const layouts = new Map<string, Map<number, Slot>>()

function slotOf(name: string, number: number, type: string, rule?: Rule): Slot {
  const names = (ENUMS as Record<string, readonly string[]>)[type]
  return { name, number, type, rule, scalar: names ? enumScalar(names) : SCALARS[type] }
}

/** On the wire, a map is a list of messages with a key and a value. */
const ENTRY = 'entry of '

function layoutOf(message: string): Map<number, Slot> {
  let layout = layouts.get(message)
  if (layout) return layout
  const declared: Declarations[string] = message.startsWith(ENTRY)
    ? { key: [1, 'string'], value: [2, message.slice(ENTRY.length)] }
    : MESSAGES[message as MessageName]
  layout = new Map(Object.entries(declared).map(([name, field]) => [field[0], slotOf(name, ...field)]))
  layouts.set(message, layout)
  return layout
}

function checkDepth(depth: number): void {
  if (depth <= MAX_DEPTH) return
  fail('NESTING_LIMIT_EXCEEDED', `The plan is nested too deeply: the limit is ${MAX_DEPTH / 2} steps. Split it.`)
}

/** Holds the bytes of a message that was never read, so that fields which are not declared here pass through. */
const VERBATIM = Symbol('verbatim')

function withVerbatim(message: string, fields: Fields, depth: number): Uint8Array {
  const added = writeMessage(protobuf.Writer.create(), message, fields, depth).finish()
  return Buffer.concat([Reflect.get(fields, VERBATIM), added])
}

function writeMessage(writer: Writer, message: string, fields: Fields, depth: number): Writer {
  checkDepth(depth)
  for (const { name, number, type, rule, scalar } of layoutOf(message).values()) {
    const given = fields[name]
    if (given === undefined) continue
    if (rule === 'map') {
      for (const [key, value] of Object.entries(given as Fields))
        writeMessage(writer.uint32((number << 3) | SIZED).fork(), ENTRY + type, { key, value }, depth).ldelim()
      continue
    }
    for (const value of rule === 'repeated' ? (given as unknown[]) : [given]) {
      writer.uint32((number << 3) | (scalar?.wire ?? SIZED))
      if (scalar) scalar.write(writer, value as never)
      else if (VERBATIM in (value as Fields)) writer.bytes(withVerbatim(type, value as Fields, depth + 1))
      else writeMessage(writer.fork(), type, value as Fields, depth + 1).ldelim()
    }
  }
  return writer
}

function endOfSized(reader: Reader): number {
  const size = reader.uint32()
  return reader.pos + size
}

function readMessage(reader: Reader, message: string, end: number, depth: number, onUnread?: OnUnread): Fields {
  checkDepth(depth)
  const layout = layoutOf(message)
  const fields: Fields = {}
  for (const { name, rule, scalar } of layout.values()) {
    if (rule === 'repeated') fields[name] = []
    else if (rule === 'map') fields[name] = Object.create(null)
    else if (scalar && !rule) fields[name] = scalar.zero
  }
  while (reader.pos < end) {
    const tag = reader.uint32()
    const [wire, slot] = [tag & 7, layout.get(tag >>> 3)]
    if (!slot || slot.type === 'ignored' || slot.type === 'refused') {
      if (slot?.type !== 'ignored') onUnread?.(message as MessageName, slot?.name ?? tag >>> 3)
      reader.skipType(wire)
      continue
    }
    const { name, type, rule, scalar } = slot
    if (rule === 'map') {
      const { key, value } = readMessage(reader, ENTRY + type, endOfSized(reader), depth, onUnread)
      ;(fields[name] as Fields)[key as string] = value
    } else if (rule === 'repeated' && scalar && scalar.wire !== SIZED && wire === SIZED) {
      for (const packed = endOfSized(reader); reader.pos < packed;)
        (fields[name] as unknown[]).push(scalar.read(reader))
    } else {
      if (wire !== (scalar?.wire ?? SIZED)) throw new RangeError(`${message}.${name} has the wrong wire type`)
      const value = scalar ? scalar.read(reader) : readMessage(reader, type, endOfSized(reader), depth + 1, onUnread)
      if (rule === 'repeated') (fields[name] as unknown[]).push(value)
      else fields[name] = value
    }
  }
  if (reader.pos !== end) throw new RangeError(`${message} runs past its end`)
  return fields
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)

export function encode<N extends MessageName>(name: N, message: Message<N>): Buffer {
  return asBuffer(writeMessage(protobuf.Writer.create(), name, message, 0).finish())
}

/** A `bytes` field of the result is a view of `bytes`, and no copy. */
export function decode<N extends MessageName>(name: N, bytes: Uint8Array, onUnread?: OnUnread): Decoded<N> {
  return readMessage(protobuf.Reader.create(asBuffer(bytes)), name, bytes.length, 0, onUnread) as Decoded<N>
}

/** The relation of a serialized `Plan`, unread, to be sent as a part of another. */
export function rootOfPlan(bytes: Uint8Array): Message<'Relation'> {
  const reader = protobuf.Reader.create(asBuffer(bytes))
  if (reader.uint32() !== ((MESSAGES.Plan.root[0] << 3) | SIZED)) throw new RangeError('The plan has no relation.')
  return { [VERBATIM]: reader.bytes() } as Message<'Relation'>
}
