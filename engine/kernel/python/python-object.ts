/** Starts the name of a view that carries a DataFrame from `z.put` to Python. */
export const HIDDEN_VIEW = '_z_put_'

/** Stands in `z`'s store for an object that exists only in Python. */
export class PythonObject {
  constructor(readonly type: string) {}

  refuse(): never {
    throw new TypeError(
      `This value is a ${this.type} of Python, which only Python can read. Put plain data or a Spark DataFrame.`,
    )
  }

  toString(): string {
    return this.refuse()
  }
}
