import { Buffer } from 'node:buffer'
import { Decimal, Interval, SqlDate, SqlTimestamp } from '../../plan/public-values'
import { type Cell, type Row, rowMaker } from '../../plan/row'
import type { Field } from '../../plan/types'
import { prototypeOf } from './classes'
import { BUFFER, SMALL_INTEGER, TAG, VIEWS } from './tags'

interface RowShape {
  width: number
  make(values: Cell[]): Row
}

/** How each kind of value with a fixed list of members is put together again. */
const MAKERS: Record<number, (members: Cell[]) => unknown> = {
  [TAG.date]: ([time]) => new Date(time),
  [TAG.sqlDate]: ([time]) => new SqlDate(time),
  [TAG.sqlTimestamp]: ([micros, zone]) => new SqlTimestamp(micros, zone),
  [TAG.decimal]: ([unscaled, scale]) => new Decimal(unscaled, scale),
  [TAG.interval]: ([type, value]) => new Interval(type, value),
  [TAG.regExp]: ([source, flags]) => new RegExp(source, flags),
  [TAG.error]: ([name, message, stack]) => Object.assign(new Error(message), { name, stack }),
}

/** Rows of one schema share a class, whichever block they come from. */
const rowShapes = new Map<string, RowShape>()

function rowShapeOf(json: string): RowShape {
  if (!rowShapes.has(json)) {
    const fields = JSON.parse(json) as Field[]
    rowShapes.set(json, { width: fields.length, make: rowMaker(fields) })
  }
  return rowShapes.get(json)!
}

/** Reads what an `Encoder` wrote. */
export class Decoder {
  private position = 0
  private readonly bytes: Buffer
  private readonly view: DataView
  private readonly shapes: { prototype: object | null; names: string[] }[] = []
  private readonly rowShapes: RowShape[] = []
  private readonly seen?: unknown[]

  constructor(
    bytes: Uint8Array,
    private readonly parts?: readonly unknown[],
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    if (parts) this.seen = []
  }

  get done(): boolean {
    return this.position >= this.bytes.length
  }

  read(): unknown {
    const tag = this.bytes[this.position++]
    if (tag >= SMALL_INTEGER) return tag - SMALL_INTEGER
    switch (tag) {
      case TAG.null:
        return null
      case TAG.undefined:
        return undefined
      case TAG.false:
        return false
      case TAG.true:
        return true
      case TAG.integer: {
        const zigzag = this.count()
        return (zigzag >>> 1) ^ -(zigzag & 1)
      }
      case TAG.double:
        return this.view.getFloat64(this.skip(8), true)
      case TAG.long:
        return this.view.getBigInt64(this.skip(8), true)
      case TAG.latin1:
        return this.bytes.toString('latin1', this.skip(this.count()), this.position)
      case TAG.utf16:
        return this.bytes.toString('utf16le', this.skip(this.count() * 2), this.position)
      case TAG.hugeInteger:
        return BigInt(this.readInto([], this.count())[0] as string)
      case TAG.part:
        return this.parts![this.count()]
      case TAG.repeat:
        return this.seen![this.count()]
      default:
        return this.readObject(tag, this.count())
    }
  }

  /** Moves on, and gives the position before. */
  private skip(count: number): number {
    this.position += count
    return this.position - count
  }

  private count(): number {
    let [count, shift, byte] = [0, 0, 128]
    for (; byte > 127; shift += 7) count |= ((byte = this.bytes[this.position++]) & 127) << shift
    return count >>> 0
  }

  private readInto(values: unknown[], count: number): unknown[] {
    for (let i = 0; i < count; i++) values[i] = this.read()
    return values
  }

  /** A container is known before its members are read, since they may lead back to it. */
  private remember<T>(value: T): T {
    this.seen?.push(value)
    return value
  }

  private readObject(tag: number, count: number): unknown {
    switch (tag) {
      case TAG.array:
        return this.readInto(this.remember(new Array(count)), count)
      case TAG.object:
        return this.readFields(count)
      case TAG.map: {
        const map = this.remember(new Map())
        for (let i = 0; i < count; i += 2) map.set(this.read(), this.read())
        return map
      }
      case TAG.set: {
        const set = this.remember(new Set())
        for (let i = 0; i < count; i++) set.add(this.read())
        return set
      }
      case TAG.view: {
        const type = this.bytes[this.position++]
        const { buffer } = new Uint8Array(this.bytes.subarray(this.skip(count), this.position))
        return this.remember(type === BUFFER ? Buffer.from(buffer) : new VIEWS[type](buffer))
      }
      default: {
        const place = this.seen?.push(undefined)
        const shape = tag === TAG.row && (this.rowShapes[count] ??= rowShapeOf(this.read() as string))
        const value = shape ? shape.make(this.readInto([], shape.width)) : MAKERS[tag](this.readInto([], count))
        if (place) this.seen![place - 1] = value
        return value
      }
    }
  }

  private readFields(index: number): object {
    if (index === this.shapes.length) {
      const [classKey, ...names] = JSON.parse(this.read() as string) as string[]
      this.shapes.push({ prototype: classKey === null ? null : prototypeOf(classKey), names })
    }
    const { prototype, names } = this.shapes[index]
    const object = this.remember(prototype === Object.prototype ? {} : Object.create(prototype))
    for (const name of names) {
      const value = this.read()
      if (name !== '__proto__') object[name] = value
      else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true })
    }
    return object
  }
}

export function decode(bytes: Uint8Array, values: unknown[] = []): unknown[] {
  for (const decoder = new Decoder(bytes); !decoder.done;) values.push(decoder.read())
  return values
}
