import { formatValue } from './format-value'
import { flag, type Spelling, timeWriter } from './options'
import type { DataType } from './types'
import type { Entry, Value } from './value'

type Writer = (value: Value) => string

/** Spells values of a type as Spark's JSON writer does. */
export function jsonWriter(type: DataType, spelling: Spelling): Writer {
  const write = presentWriter(type, spelling)
  return (value) => (value === null ? 'null' : write(value))
}

function presentWriter(type: DataType, spelling: Spelling): Writer {
  const text = (value: Value): string => formatValue(value, type, spelling.zone)
  switch (type.kind) {
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return String
    case 'decimal':
      return text
    case 'float':
    case 'double':
      return (value) => (Number.isFinite(value) ? text(value) : `"${text(value)}"`)
    case 'binary':
      return (value) => `"${Buffer.from(value as Uint8Array).toString('base64')}"`
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      const format = timeWriter(type.kind, spelling)
      return (value) => JSON.stringify(format(value as bigint))
    }
    case 'array': {
      const element = jsonWriter(type.element, spelling)
      return (value) => `[${(value as Value[]).map(element).join()}]`
    }
    case 'map': {
      const write = jsonWriter(type.value, spelling)
      const spell = (key: Value, of: DataType): string =>
        of.kind === 'struct' && key !== null
          ? `[${of.fields.map((field, i) => spell((key as Value[])[i], field.type)).join()}]`
          : formatValue(key, of, spelling.zone)
      const name = (key: Value): string => JSON.stringify(spell(key, type.key))
      return (value) => `{${(value as Entry[]).map(([key, member]) => `${name(key)}:${write(member)}`).join()}}`
    }
    case 'struct': {
      const skipsNulls = flag(spelling.options, 'ignoreNullFields', true)
      const fields = type.fields.map((field) => ({
        name: JSON.stringify(field.name),
        write: jsonWriter(field.type, spelling),
      }))
      return (value) => {
        let members = ''
        fields.forEach(({ name, write }, i) => {
          const member = (value as Value[])[i]
          if (member !== null || !skipsNulls) members += `${members && ','}${name}:${write(member)}`
        })
        return `{${members}}`
      }
    }
    default:
      return (value) => JSON.stringify(text(value))
  }
}
