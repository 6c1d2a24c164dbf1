import type { Form, FormValue, FormValues, Scalar } from './form'

/** The form's value. Whatever was sent, a select or a checkbox gives only its own options or its default. */
export function valueOfForm({ kind, name, options = [], default: preset }: Form, params: FormValues): FormValue {
  const given = Object.hasOwn(params, name) ? params[name] : undefined
  if (given === undefined) return preset
  if (kind === 'text' || kind === 'password') return String(given ?? '')
  const offered = (value: unknown): Scalar[] =>
    options.flatMap((option) => (String(option.value) === String(value) ? [option.value] : [])).slice(0, 1)
  if (kind === 'select') return [...offered(given), preset][0]
  // A command line has no lists, so it joins the ticked values with commas.
  const ticked = Array.isArray(given) ? given : given === '' ? [] : String(given).split(',')
  const kept = ticked.flatMap(offered)
  return kept.length === 0 && ticked.length > 0 ? preset : kept
}

export function withoutPasswords(params: FormValues, forms: readonly Form[]): FormValues {
  const secret = new Set(forms.filter(({ kind }) => kind === 'password').map(({ name }) => name))
  return Object.fromEntries(Object.entries(params).filter(([name]) => !secret.has(name)))
}
