// How the elements of an RDD compare: by value, as Scala's tuples and case classes do.
import { microsOfDate } from './convert-values'
import { Decimal, Interval } from './public-values'
import { Row } from './row'
import { LONGEST_SHORT_TEXT, ShortTexts } from './short-texts'

/** Text that is the same for two values exactly when they are equal. */
export function keyText(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) {
    let text = '['
    for (const element of value) text += `${keyText(element)},`
    return `${text}]`
  }
  if (value instanceof Row) return `R${keyText(Row.valuesOf(value))}`
  if (value instanceof Date) return `T${Number.isNaN(value.getTime()) ? NaN : microsOfDate(value)}`
  if (value instanceof Decimal) return `D${value.scale > 0 ? String(value).replace(/\.?0+$/, '') : String(value)}`
  if (value instanceof Interval || value instanceof RegExp) return `I${keyText(String(value))}`
  if (ArrayBuffer.isView(value)) return `B[${(value as Uint8Array).join()}]`
  if (value instanceof Map || value instanceof Set)
    return `S{${Array.from(value as Set<unknown>, keyText)
      .sort()
      .join()}}`
  const names = Object.keys(value).sort()
  return `{${names.map((name) => `${JSON.stringify(name)}:${keyText(Reflect.get(value, name))}`).join()}}`
}

/** Numbers the distinct keys from 0, in the order in which they first come. */
export class KeyIndex {
  readonly keys: unknown[] = []
  private readonly texts = new ShortTexts(this.keys)
  private readonly simple = new Map<unknown, number>()
  private readonly composite = new Map<unknown, number>()

  /** The key's number, which is new if it equals the size before the call. */
  indexOf(key: unknown): number {
    if (typeof key === 'string' && key.length <= LONGEST_SHORT_TEXT) return this.texts.placeOf(key)
    const isComposite = typeof key === 'object' && key !== null
    const map = isComposite ? this.composite : this.simple
    const isSmallBigint = typeof key === 'bigint' && Number.isSafeInteger(Number(key))
    const lookup = isComposite ? keyText(key) : isSmallBigint ? Number(key) : key
    const index = map.get(lookup)
    if (index !== undefined) return index
    map.set(lookup, this.keys.length)
    return this.keys.push(key) - 1
  }
}

function hashText(text: string): number {
  let hash = 0
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0
  return hash
}

/** Java's `hashCode` for integers, strings and booleans, so that those keys go to the partitions that Spark picks. */
export function hashKey(key: unknown): number {
  if (typeof key === 'string') return hashText(key)
  if (key === null || key === undefined) return 0
  if (typeof key === 'boolean') return key ? 1231 : 1237
  if (typeof key === 'number' && (key | 0) === key) return key | 0
  if (typeof key === 'bigint' && Number.isSafeInteger(Number(key))) return hashKey(Number(key))
  if (typeof key === 'number' && Number.isSafeInteger(key)) return key ^ Math.floor(key / 2 ** 32)
  return hashText(keyText(key))
}

function compareLists(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareKeys(a[i], b[i])
    if (order !== 0) return order
  }
  return a.length - b.length
}

const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal

/** Ascending order: null first, numbers as numbers with NaN last, arrays element by element. */
export function compareKeys(a: unknown, b: unknown): number {
  if (a === b) return 0
  const type = typeof a
  if (type === typeof b && type !== 'object') {
    return a! < b! ? -1 : a! > b! ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b))
  }
  if (a == null || b == null) return Number(a != null) - Number(b != null)
  if (Array.isArray(a) && Array.isArray(b)) return compareLists(a, b)
  if (a instanceof Row && b instanceof Row) return compareLists(Row.valuesOf(a), Row.valuesOf(b))
  if (a instanceof Date && b instanceof Date) return compareKeys(microsOfDate(a), microsOfDate(b))
  if (a instanceof Decimal && b instanceof Decimal && a.scale === b.scale) return compareKeys(a.unscaled, b.unscaled)
  if (isNumeric(a) && isNumeric(b)) return a < b ? -1 : a > b ? 1 : compareKeys(Number(a), Number(b))
  if (a instanceof Uint8Array && b instanceof Uint8Array) return compareLists(a, b)
  const [left, right] = [a, b].map((value) => keyText(value).slice(0, 60))
  throw new TypeError(`${left} and ${right} have no order. Sort by a number, a string, a date or an array of those.`)
}
