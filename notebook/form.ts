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
