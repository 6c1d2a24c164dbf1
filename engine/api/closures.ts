import { type ClosureRef, keepForever, referTo } from '../plan/closure'

const known = new WeakMap<object, ClosureRef>()

export function requireFunction<T>(fn: T): T {
  if (/^\[object Async/.test(Object.prototype.toString.call(fn))) {
    throw new TypeError('A closure cannot be async: a task does not wait for promises.')
  }
  if (typeof fn === 'function') return fn
  throw new TypeError(`A function is needed here, not ${typeof fn === 'string' ? `the text '${fn}'` : String(fn)}.`)
}

/** A reference to a function in a DataFrame's plan. */
export function closureRef(fn: object): ClosureRef {
  if (!known.has(requireFunction(fn))) known.set(fn, keepForever(referTo(fn)))
  return known.get(fn)!
}
