import { createHash } from 'node:crypto'

const keys = new WeakMap<object, string>()
const prototypes = new Map<string, object>()

/** Names a class by its source, so that every thread gives its own copy the same name. */
export function classKeyOf(constructor: object): string {
  let key = keys.get(constructor)
  if (key === undefined)
    keys.set(constructor, (key = createHash('sha1').update(String(constructor)).digest('base64url').slice(0, 12)))
  return key
}

/** Makes this thread read instances of the class as instances, not as plain objects. */
export function registerClass(constructor: object): string {
  const key = classKeyOf(constructor)
  const { prototype } = constructor as { prototype?: object }
  if (prototype) prototypes.set(key, prototype)
  return key
}

export function prototypeOf(key: string): object {
  return prototypes.get(key) ?? Object.prototype
}
