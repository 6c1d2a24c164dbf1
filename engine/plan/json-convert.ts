import { MICROS_PER_SECOND } from './calendar'
import { csvValueReader } from './csv-values'
import { type Json, JsonNumber, jsonText } from './json-parse'
import type { Spelling } from './options'
import { type DataType, isIntegral, typeSql } from './types'
import type { Value } from './value'

type Converter = (json: Json) => Value

const SPECIAL_NUMBERS = new Map([
  ['NaN', NaN],
  ...['+INF', '+Infinity', 'Infinity'].map((text) => [text, Infinity] as const),
  ...['-INF', '-Infinity'].map((text) => [text, -Infinity] as const),
])

/**
 * Turns JSON into values of a type. What does not fit becomes NULL and is told to `onMisfit`: a struct keeps its other
 * fields, but an array or a map with one such element is NULL as a whole.
 */
export function jsonConverter(type: DataType, spelling: Spelling, onMisfit: (problem: string) => void): Converter {
  const lenient = (inner: DataType): Converter => {
    const convert = strict(inner)
    return (json) => {
      const value = convert(json)
      if (value === undefined) onMisfit(`${jsonText(json).slice(0, 60)} is not ${typeSql(inner)}`)
      return value ?? null
    }
  }
  const strict = (inner: DataType): ((json: Json) => Value | undefined) => {
    const convert = present(inner)
    return (json) => (json === null ? null : convert(json))
  }
  const present = (inner: DataType): ((json: Json) => Value | undefined) => {
    switch (inner.kind) {
      case 'struct': {
        const fields = inner.fields.map(({ name, type }) => ({ name, convert: lenient(type) }))
        return (json) =>
          json instanceof Map ? fields.map(({ name, convert }) => convert(json.get(name) ?? null)) : undefined
      }
      case 'array': {
        const element = strict(inner.element)
        return (json) => {
          const values = Array.isArray(json) ? json.map(element) : [undefined]
          return values.includes(undefined) ? undefined : (values as Value[])
        }
      }
      case 'map': {
        const [key, value] = [csvValueReader(inner.key, spelling), strict(inner.value)]
        return (json) => {
          const entries =
            json instanceof Map ? Array.from(json, ([name, member]) => [key(name), value(member)]) : undefined
          return entries?.some((entry) => entry.includes(undefined)) ? undefined : (entries as Value[])
        }
      }
      default:
        return plainConverter(inner, spelling)
    }
  }
  return lenient(type)
}

function plainConverter(type: DataType, spelling: Spelling): (json: Json) => Value | undefined {
  if (type.kind === 'string') return (json) => (typeof json === 'string' ? json : jsonText(json))
  if (type.kind === 'boolean') return (json) => (typeof json === 'boolean' ? json : undefined)
  if (type.kind === 'void') return () => null
  if (type.kind === 'binary') {
    return (json) =>
      typeof json === 'string' && /^[\w+/]*=*$/.test(json) ? new Uint8Array(Buffer.from(json, 'base64')) : undefined
  }
  const read = csvValueReader(type, spelling)
  if (isIntegral(type)) return (json) => (json instanceof JsonNumber && json.isWhole ? read(json.text) : undefined)
  if (type.kind === 'float' || type.kind === 'double') {
    return (json) => (json instanceof JsonNumber ? read(json.text) : SPECIAL_NUMBERS.get(json as string))
  }
  return (json) => {
    if (typeof json === 'string') return json === '' ? undefined : read(json)
    if (!(json instanceof JsonNumber)) return undefined
    if (type.kind === 'decimal') return read(json.text)
    const micros = type.kind === 'timestamp' && json.isWhole ? BigInt(json.text) * MICROS_PER_SECOND : undefined
    return micros !== undefined && BigInt.asIntN(64, micros) === micros ? micros : undefined
  }
}
