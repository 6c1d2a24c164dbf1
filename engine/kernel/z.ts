import { DataFrame } from '../api/dataframe'
import { RDD } from '../api/rdd'
import { display, showTable } from './display'
import type { Kernel } from './kernel'
import { PythonObject } from './python/python-object'
import { createForms, type Forms } from './z-forms'

/** The notebook, as a paragraph sees it. */
export interface ZeppelinContext extends Forms {
  /**
   * Runs a DataFrame, an RDD or an array of rows, and shows it as a table that can be sorted, charted and downloaded.
   * `savedRows` is how many rows are saved with the note.
   */
  show(value: unknown, savedRows?: number): void
  /** The old name of `textbox`. */
  input: Forms['textbox']
  /** A text box for the whole note. */
  noteTextbox: Forms['textbox']
  /** A password for the whole note. */
  notePassword: Forms['password']
  /** A list to choose from, for the whole note. */
  noteSelect: Forms['select']
  /** Checkboxes for the whole note. */
  noteCheckbox: Forms['checkbox']
  /** Stores a value for this note's paragraphs. `%sql(interpolate=true)` reads it as `{key}`. */
  put(key: string, value: unknown): void
  /** The stored value, or null. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  get<Value = any>(key: string): Value
  containsKey(key: string): boolean
  remove(key: string): void
  /** Queues another paragraph of this note, by its id or its position from 0. It runs after this one ends. */
  run(paragraph: string | number): void
  /** Queues all the other paragraphs of this note. */
  runAll(): void
}

export function createZ(kernel: Kernel): ZeppelinContext {
  const { stored } = kernel
  const [own, note] = [createForms(kernel, 'paragraph'), createForms(kernel, 'note')]
  return {
    show(value, savedRows) {
      const isRows = Array.isArray(value) && value.length > 0
      const frame = value instanceof RDD ? value.toDF() : isRows ? kernel.spark.createDataFrame(value) : value
      if (frame instanceof DataFrame) showTable(frame, kernel, savedRows)
      else display(value, kernel)
    },
    ...own,
    input: own.textbox,
    noteTextbox: note.textbox,
    notePassword: note.password,
    noteSelect: note.select,
    noteCheckbox: note.checkbox,
    put: (key, value) => void stored.set(key, value),
    get<Value>(key: string) {
      const value = stored.get(key) ?? null
      return value instanceof PythonObject ? value.refuse() : (value as Value)
    },
    containsKey: (key) => stored.has(key),
    remove: (key) => void stored.delete(key),
    run(paragraph, ...more: unknown[]) {
      if (more.length > 0 || (typeof paragraph !== 'string' && !Number.isInteger(paragraph))) {
        throw new TypeError(
          "z.run takes the id or the position of one of this note's paragraphs. It cannot run another note.",
        )
      }
      kernel.send({ type: 'enqueue', runId: kernel.work.id, paragraph })
    },
    runAll: () => kernel.send({ type: 'enqueue', runId: kernel.work.id }),
  }
}
