import { z } from 'zod'

const scalar = z.union([z.string().max(100_000), z.number(), z.boolean(), z.null()])

/** A checkbox's value is a list. */
export const formValue = z.union([scalar, z.array(scalar).max(10_000)])
export type FormValue = z.infer<typeof formValue>

export const formValues = z.record(z.string().max(1000), formValue)
export type FormValues = z.infer<typeof formValues>

export const form = z.object({
  kind: z.enum(['text', 'password', 'select', 'checkbox']),
  name: z.string(),
  label: z.string().optional(),
  default: formValue,
  options: z.array(z.object({ value: scalar, label: z.string().optional() })).optional(),
  /** What a template puts between a checkbox's ticked values. */
  delimiter: z.string().optional(),
  hidden: z.boolean().optional(),
})
export type Form = z.infer<typeof form>

export const formScope = z.enum(['paragraph', 'note'])
export type FormScope = z.infer<typeof formScope>

export type Scalar = z.infer<typeof scalar>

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
