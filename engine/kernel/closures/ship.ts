import type { Part, Shipment, ShippedFunction } from '../../local/closures/shipment'
import { registerClass } from '../../local/serial/classes'
import { Encoder, NotSerializable } from '../../local/serial/encoder'
import { SparkError } from '../../plan/errors'
import { Accumulator, Broadcast } from '../../plan/shared-variables'
import { addressOf, driverOnly, isBuiltIn } from '../typescript/addresses'
import { scopesOf } from '../typescript/inspector'
import { placeOf } from '../typescript/sources'
import { RUNTIME } from '../typescript/transform'
import { factsOf } from './free-variables'

const broadcastContents = new WeakMap<object, Shipment>()

/** Packs closures with the variables that they use, as those are now. */
export function ship(closures: ReadonlyMap<number, unknown>): Shipment {
  const parts: Part[] = []
  const indexes = new Map<object, number>()
  const functions: { fn: object; part: ShippedFunction; via: string }[] = []
  let variable = ''

  const partOf = (value: object): number | undefined => {
    if (indexes.has(value)) return indexes.get(value)
    const part = describe(value)
    if (!part) return undefined
    if (part.kind === 'function') functions.push({ fn: value, part, via: variable })
    indexes.set(value, parts.length)
    return parts.push(part) - 1
  }

  const encoder = new Encoder({ partOf })
  const topLevel: ShippedFunction['variables'] = []
  const assigned = new Set<string>()
  try {
    for (const value of closures.values()) encoder.write(value)
    // The list grows as functions turn up among the variables.
    for (const { fn, part, via } of functions) {
      variable = via
      const { free, capturesThis } = factsOf(part.source)
      if (capturesThis) {
        variable = 'this'
        throw new NotSerializable(
          'the object around the function',
          'Copy the fields that it needs into constants first.',
        )
      }
      const scopes = free.size > 0 ? scopesOf(fn) : []
      for (const [name, use] of free) {
        const scope = scopes.find(({ object }) => Object.hasOwn(object, name))
        if (!scope || (scope.description === 'Global' && isBuiltIn(name))) continue
        if (name === RUNTIME)
          throw new NotSerializable('code with `await` or `import()`', 'A task does not wait for promises.')
        variable = name
        encoder.write(scope.object[name])
        part.variables.push({ name, global: false })
        if (scope.description !== 'Script' && scope.description !== 'Global') continue
        topLevel.push(part.variables.at(-1)!)
        if (use.assigned) assigned.add(name)
      }
      encoder.write({ ...fn })
    }
  } catch (error) {
    if (!(error instanceof NotSerializable)) throw error
    const subject = variable ? `A closure uses \`${variable}\`, which is or holds` : 'A task needs'
    throw new SparkError(
      'TASK_NOT_SERIALIZABLE',
      `${subject} ${error.what}. That cannot be sent to a task. ${error.advice}`,
    )
  }
  for (const use of topLevel) use.global = assigned.has(use.name)
  return { ids: [...closures.keys()], parts, bytes: encoder.finishShared() }
}

function describe(value: object): Part | undefined {
  if (driverOnly.has(value)) {
    throw new NotSerializable(
      "a part of the notebook's API",
      'A closure works on plain values, and not on columns or cells.',
    )
  }
  if (typeof value === 'function') registerClass(value)
  const address = addressOf(value)
  if (address) return { kind: 'address', address }
  if (value instanceof Accumulator) return { kind: 'accumulator', id: value.id, accumulator: value.kind }
  if (value instanceof Broadcast) {
    const content = new Map([[0, value.value]])
    if (!broadcastContents.has(value)) broadcastContents.set(value, ship(content))
    return { kind: 'broadcast', id: value.id, content: broadcastContents.get(value)! }
  }
  if (value instanceof Intl.NumberFormat || value instanceof Intl.DateTimeFormat || value instanceof Intl.Collator) {
    return { kind: 'intl', name: value.constructor.name, options: value.resolvedOptions() }
  }
  if (typeof value !== 'function') return undefined
  const source = Function.prototype.toString.call(value)
  if (source.endsWith('{ [native code] }')) {
    throw new NotSerializable(
      `the bound or built-in function \`${value.name}\``,
      'Call it from an arrow function instead.',
    )
  }
  return { kind: 'function', source, form: factsOf(source).form, place: placeOf(source), variables: [] }
}
