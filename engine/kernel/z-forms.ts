import type { Form, FormScope, Scalar } from '../../notebook/form'
import { valueOfForm } from '../../notebook/form-values'
import type { Kernel } from './kernel'

/** A value, or a value and the label to show for it. */
export type FormOption<Value> = Value | readonly [value: Value, label: string]

export interface Forms {
  /** Shows a text box, and returns its text. */
  textbox(name: string, defaultValue?: string | number): string
  /** Shows a box for a password, and returns it. It is never saved or exported. */
  password(name: string): string
  /** Shows a list to choose from, and returns the chosen value. With no default, that is the first. */
  select<Value extends Scalar>(name: string, options: readonly FormOption<Value>[], defaultValue?: Value): Value
  /** Shows checkboxes, and returns the ticked values. With no default, all are ticked. */
  checkbox<Value extends Scalar>(
    name: string,
    options: readonly FormOption<Value>[],
    ticked?: readonly Value[],
  ): Value[]
}

const [MOST_FORMS, MOST_OPTIONS] = [200, 10_000]

export function createForms(kernel: Kernel, scope: FormScope): Forms {
  const made = new WeakMap<object, Map<string, string>>()

  function ask<Value>(form: Form): Value {
    const { run } = kernel.work
    if (typeof form.name !== 'string' || form.name === '' || form.name.length > 1000)
      throw new TypeError('A form needs a name.')
    if (!run) throw new Error('A form can be made only while a paragraph runs.')
    const sent = made.get(run) ?? new Map<string, string>()
    // A loop may ask for the same form many times.
    if (sent.get(form.name) !== JSON.stringify(form)) {
      made.set(run, sent.set(form.name, JSON.stringify(form)))
      if (sent.size > MOST_FORMS) throw new RangeError(`A paragraph may make at most ${MOST_FORMS} forms.`)
      kernel.send({ type: 'form', runId: run.runId, scope, form })
    }
    return valueOfForm(form, scope === 'note' ? run.noteParams : run.params) as Value
  }

  return {
    textbox: (name, defaultValue = '') => ask({ kind: 'text', name, default: scalarOf(String(defaultValue)) }),
    password: (name) => ask({ kind: 'password', name, default: '' }),
    select(name, choices, defaultValue) {
      const options = optionsOf(choices)
      return ask({ kind: 'select', name, options, default: scalarOf(defaultValue ?? options[0]?.value ?? null) })
    },
    checkbox(name, choices, ticked) {
      const options = optionsOf(choices)
      return ask({ kind: 'checkbox', name, options, default: optionsOf(ticked ?? choices).map(({ value }) => value) })
    },
  }
}

function optionsOf(choices: unknown): { value: Scalar; label?: string }[] {
  if (!Array.isArray(choices))
    throw new TypeError("A form's options are an array, such as ['a', 'b'] or [['a', 'Label']].")
  if (choices.length > MOST_OPTIONS) throw new RangeError(`A form may have at most ${MOST_OPTIONS} options.`)
  return choices.map((choice) =>
    Array.isArray(choice)
      ? { value: scalarOf(choice[0]), label: String(choice[1] ?? choice[0]) }
      : { value: scalarOf(choice) },
  )
}

/** A form's values are saved with the note, so they must survive JSON. */
function scalarOf(value: unknown): Scalar {
  const isText = typeof value === 'string' && value.length <= 100_000
  if (isText || value === null || typeof value === 'boolean' || Number.isFinite(value)) return value as Scalar
  throw new TypeError(
    `A form's value is a string, a number or a boolean, and ${String(value).slice(0, 50)} is none. Use String(value).`,
  )
}
