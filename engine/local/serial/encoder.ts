import { Buffer } from 'node:buffer'
import { MAX_NESTING } from '../../plan/errors'
import { Decimal, Interval, SqlDate, SqlTimestamp } from '../../plan/public-values'
import { Row } from '../../plan/row'
import { registerClass } from './classes'
import { BUFFER, SMALL_INTEGER, TAG, VIEWS } from './tags'

export class NotSerializable extends TypeError {
  constructor(
    readonly what: string,
    readonly advice = '',
  ) {
    super(`An element is or holds ${what}, which cannot be moved between threads. ${advice}`.trim())
  }
}

export interface EncoderOptions {
  /** Numbers what is sent by other means, such as a function. With it, shared and circular objects stay so. */
  partOf?(value: object): number | undefined
  onClass?(constructor: object): void
}

interface Shape {
  index: number
  prototype: object | null
  names: string[]
}

const DRIVER_CLASSES = /^_?(RDD|DataFrame|SparkSession|SparkContext|Column)\d*$/
const SHORT_TEXT = 40

/** Writes values one after another. Unlike a structured clone, it keeps classes and names each object's keys once. */
export class Encoder {
  length = 0
  private bytes = Buffer.allocUnsafeSlow(256)
  private view = new DataView(this.bytes.buffer)
  private readonly shapes = new Map<string, Shape>()
  private readonly recentShapes: (Shape | undefined)[] = []
  private readonly rowShapes = new Map<object, number>()
  private readonly seen?: Map<object, number>

  constructor(private readonly options: EncoderOptions = {}) {
    if (options.partOf) this.seen = new Map()
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length)
  }

  /** A copy in shared memory, which goes to other threads without being copied again. */
  finishShared(): Uint8Array {
    const shared = new Uint8Array(new SharedArrayBuffer(this.length))
    shared.set(this.finish())
    return shared
  }

  write(value: unknown, depth = 0): void {
    this.reserve(16)
    switch (typeof value) {
      case 'number':
        return this.writeNumber(value)
      case 'string':
        return this.writeText(value)
      case 'boolean':
        return this.byte(value ? TAG.true : TAG.false)
      case 'undefined':
        return this.byte(TAG.undefined)
      case 'bigint':
        return this.writeBigint(value)
      case 'symbol':
        throw new NotSerializable('a symbol')
      default:
        return value === null ? this.byte(TAG.null) : this.writeObject(value as object, depth + 1)
    }
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return
    const grown = Buffer.allocUnsafeSlow(Math.max(this.bytes.length * 2, this.length + count))
    this.bytes.copy(grown, 0, 0, this.length)
    this.bytes = grown
    this.view = new DataView(grown.buffer)
  }

  private byte(value: number): void {
    this.bytes[this.length++] = value
  }

  /** A tag and a 32-bit count, seven bits to a byte. */
  private head(tag: number, count: number): void {
    this.byte(tag)
    for (; count > 127; count >>>= 7) this.byte((count & 127) | 128)
    this.byte(count)
  }

  private writeNumber(value: number): void {
    if ((value | 0) !== value || Object.is(value, -0)) {
      this.byte(TAG.double)
      this.view.setFloat64(this.length, value, true)
      this.length += 8
    } else if (value >= 0 && value < 256 - SMALL_INTEGER) this.byte(SMALL_INTEGER + value)
    else this.head(TAG.integer, ((value << 1) ^ (value >> 31)) >>> 0)
  }

  private writeBigint(value: bigint): void {
    if (BigInt.asIntN(64, value) !== value) return this.writeAll(TAG.hugeInteger, [String(value)], 0)
    this.byte(TAG.long)
    this.view.setBigInt64(this.length, value, true)
    this.length += 8
  }

  private writeText(text: string): void {
    this.reserve(16 + text.length * 2)
    const start = this.length
    this.head(TAG.latin1, text.length)
    let wide = false
    if (text.length <= SHORT_TEXT) {
      let all = 0
      for (let i = 0; i < text.length; i++) all |= this.bytes[this.length + i] = text.charCodeAt(i)
      wide = all > 255
    } else if (/[\u0100-\uffff]/.test(text)) wide = true
    else this.bytes.write(text, this.length, 'latin1')
    if (wide) this.bytes[start] = TAG.utf16
    this.length += wide ? this.bytes.write(text, this.length, 'utf16le') : text.length
  }

  private writeAll(tag: number, values: readonly unknown[], depth: number): void {
    this.head(tag, values.length)
    for (let i = 0; i < values.length; i++) this.write(values[i], depth)
  }

  private writeObject(value: object, depth: number): void {
    if (depth > MAX_NESTING)
      throw new NotSerializable(`a circular value, or one nested over ${MAX_NESTING} levels deep`)
    if (this.seen) {
      const part = this.options.partOf!(value)
      if (part !== undefined) return this.head(TAG.part, part)
      if (this.seen.has(value)) return this.head(TAG.repeat, this.seen.get(value)!)
      this.seen.set(value, this.seen.size)
    }
    if (Array.isArray(value)) return this.writeAll(TAG.array, value, depth)
    const prototype = Object.getPrototypeOf(value)
    if (prototype === Object.prototype || prototype === null) return this.writeFields(value, prototype, depth)
    if (value instanceof Row) return this.writeRow(value, depth)
    if (value instanceof Map) return this.writeAll(TAG.map, [...value].flat(), depth)
    if (value instanceof Set) return this.writeAll(TAG.set, [...value], depth)
    if (value instanceof SqlDate) return this.writeAll(TAG.sqlDate, [value.getTime()], depth)
    if (value instanceof SqlTimestamp) return this.writeAll(TAG.sqlTimestamp, [value.micros, value.zone], depth)
    if (value instanceof Date) return this.writeAll(TAG.date, [value.getTime()], depth)
    if (value instanceof Decimal) return this.writeAll(TAG.decimal, [value.unscaled, value.scale], depth)
    if (value instanceof Interval) return this.writeAll(TAG.interval, [value.type, value.value], depth)
    if (value instanceof RegExp) return this.writeAll(TAG.regExp, [value.source, value.flags], depth)
    if (value instanceof Error) return this.writeAll(TAG.error, [value.name, value.message, value.stack], depth)
    if (ArrayBuffer.isView(value) && !(value instanceof DataView)) return this.writeView(value)
    if (typeof value === 'function') throw new NotSerializable('a function')
    this.writeFields(value, prototype, depth)
  }

  private writeView(value: ArrayBufferView): void {
    this.reserve(16 + value.byteLength)
    this.head(TAG.view, value.byteLength)
    this.byte(Buffer.isBuffer(value) ? BUFFER : VIEWS.findIndex((type) => value instanceof type))
    this.bytes.set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), this.length)
    this.length += value.byteLength
  }

  private writeRow(row: Row, depth: number): void {
    const fields = Row.fieldsOf(row)
    const known = this.rowShapes.get(fields)
    this.head(TAG.row, known ?? this.rowShapes.size)
    if (known === undefined) {
      this.rowShapes.set(fields, this.rowShapes.size)
      this.writeText(JSON.stringify(fields))
    }
    for (const value of Row.valuesOf(row)) this.write(value, depth)
  }

  private writeFields(value: object, prototype: object | null, depth: number): void {
    const names = Object.keys(value)
    let shape = this.recentShapes[depth]
    if (
      shape?.prototype === prototype &&
      shape.names.length === names.length &&
      shape.names.every((name, i) => name === names[i])
    ) {
      this.head(TAG.object, shape.index)
    } else {
      const description = JSON.stringify([this.classOf(value, prototype), ...names])
      shape = this.shapes.get(description)
      this.head(TAG.object, shape?.index ?? this.shapes.size)
      if (!shape) {
        this.shapes.set(description, (shape = { index: this.shapes.size, prototype, names }))
        this.writeText(description)
      }
      this.recentShapes[depth] = shape
    }
    for (const name of names) this.write((value as Record<string, unknown>)[name], depth)
  }

  private classOf(value: object, prototype: object | null): string | null {
    if (prototype === null) return null
    if (prototype === Object.prototype) return ''
    const { constructor } = prototype
    const driverClass = DRIVER_CLASSES.exec(constructor.name)?.[1]
    if (driverClass) {
      const advice = 'Only the paragraph itself can use it. Collect or broadcast what the task needs, or use a join.'
      throw new NotSerializable(`${driverClass === 'RDD' ? 'an' : 'a'} ${driverClass}`, advice)
    }
    const tag = Object.prototype.toString.call(value).slice(8, -1)
    if (tag !== 'Object') throw new NotSerializable(`a ${tag} object`, 'Make it inside the closure, or use an array.')
    if (/\bthis\.#/.test(String(constructor))) {
      throw new NotSerializable(`a ${constructor.name}, which has #private fields`, 'Make it inside the closure.')
    }
    if (constructor === Object) throw new NotSerializable('an object that inherits from another object')
    this.options.partOf?.(constructor)
    this.options.onClass?.(constructor)
    return registerClass(constructor)
  }
}

export function encode(values: Iterable<unknown>): Uint8Array {
  const encoder = new Encoder()
  for (const value of values) encoder.write(value)
  return encoder.finishShared()
}
