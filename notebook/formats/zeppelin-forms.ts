import { form, formValue, type Form, type FormValues } from '../form'
import { withoutPasswords } from '../form-values'
import { fieldsOf, listOf, textOf, valid, validEntries, type Fields } from './fields'

const TYPES = { text: 'TextBox', password: 'Password', select: 'Select', checkbox: 'CheckBox' } as const

/** Zeppelin saves a password like any value. Here it is dropped. */
export function readForms(storedForms: unknown, storedParams: unknown): { forms: Form[]; params: FormValues } {
  const forms = Object.entries(fieldsOf(storedForms)).flatMap(([name, stored]) => {
    const { type, displayName, defaultValue = '', hidden, argument, options } = fieldsOf(stored)
    const named = (Object.keys(TYPES) as Form['kind'][]).find((kind) => kind === textOf(type).toLowerCase())
    const kind = named ?? (listOf(options).length > 0 ? 'select' : 'text')
    const choices = listOf(options).map(fieldsOf)
    return valid(form, {
      kind,
      name,
      label: textOf(displayName) || undefined,
      default: defaultValue,
      options:
        kind === 'select' || kind === 'checkbox'
          ? choices.map(({ value, displayName }) => ({ value, label: textOf(displayName) || undefined }))
          : undefined,
      delimiter: textOf(argument) || undefined,
      hidden: hidden === true || undefined,
    })
  })
  return { forms, params: withoutPasswords(validEntries(formValue, storedParams), forms) }
}

export function writeForms(forms: Form[]): Fields {
  const entries = forms.map((one) => ({
    type: TYPES[one.kind],
    name: one.name,
    displayName: one.label,
    defaultValue: one.default,
    hidden: one.hidden === true,
    argument: one.delimiter,
    options: one.options?.map(({ value, label }) => ({ value, displayName: label })),
  }))
  return Object.fromEntries(entries.map((entry) => [entry.name, entry]))
}
