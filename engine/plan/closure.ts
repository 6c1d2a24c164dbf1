/** Stands for a function or value of the user's, which stays on the thread that made it until an action ships it. */
export interface ClosureRef {
  readonly id: number
  /** Set for a function that PySpark sent. Its `id` is 0, and there is nothing to ship. */
  readonly python?: PythonFunction
}

/** A function as PySpark pickles it. */
export interface PythonFunction {
  /** The pickle, in base 64. */
  readonly command: string
  /** PySpark's number for the kind of function, such as 100 for one of rows and 200 for one of pandas series. */
  readonly evalType: number
  /** The `major.minor` of the Python that made the pickle. */
  readonly version: string
  /** The names of the last arguments, which were given by name. */
  readonly keywords?: readonly string[]
  /** For a function of groups: how many keys lead each row, and the names of the columns of each side. */
  readonly groups?: { readonly keys: number; readonly names: readonly (readonly string[])[] }
}

let lastId = 0
const refs = new Map<number, WeakRef<ClosureRef>>()
const values = new WeakMap<ClosureRef, unknown>()
const forgetter = new FinalizationRegistry<number>((id) => refs.delete(id))
const kept = new Set<object>()

/** A reference that lasts as long as this thread holds on to it. */
export function referTo(value: unknown): ClosureRef {
  const ref = { id: ++lastId }
  refs.set(ref.id, new WeakRef(ref))
  values.set(ref, value)
  forgetter.register(ref, ref.id)
  return ref
}

/** Holds on to a reference, or to what contains some, for good: a view in the engine may outlive every variable. */
export function keepForever<T extends object>(holder: T): T {
  kept.add(holder)
  return holder
}

export function valueOfClosure(id: number): unknown {
  const ref = refs.get(id)?.deref()
  return ref && values.get(ref)
}
