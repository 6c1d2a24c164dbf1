import vm from 'node:vm'
import { Broadcast, createAccumulator, type Accumulator } from '../../plan/shared-variables'
import { classKeyOf, registerClass } from '../serial/classes'
import { Decoder } from '../serial/decoder'
import { valueAt } from './modules'
import type { Part, Shipment, ShippedFunction } from './shipment'

/** One task's own copy of the closures of its job. */
export interface Revived {
  values: Map<number, unknown>
  accumulators: Accumulator[]
  /** Takes back the globals that the closures share. */
  dispose(): void
}

interface Instance {
  bind(values: unknown[]): void
  create(): object
}

/** Stands for a class until it can be made: its definition runs code that needs its variables. */
class PendingClass {
  constructor(readonly index: number) {}
}

const KEPT_BROADCASTS = 16
const broadcasts = new Map<number, Broadcast<unknown>>()

/** Loads and compiles what a shipment needs. The result makes a fresh copy for each task, as Spark does. */
export async function unpack(shipment: Shipment): Promise<() => Revived> {
  const prepared = await Promise.all(shipment.parts.map(prepare))
  return () => revive(shipment, prepared)
}

async function prepare(part: Part): Promise<unknown> {
  switch (part.kind) {
    case 'function':
      return compile(part)
    case 'address': {
      const value = await valueAt(part.address)
      if (typeof value === 'function') registerClass(value)
      return value
    }
    case 'intl':
      return Reflect.construct(Reflect.get(Intl, part.name), [part.options.locale, part.options])
    case 'broadcast': {
      const broadcast = broadcasts.get(part.id) ?? new Broadcast((await unpack(part.content))().values.get(0), part.id)
      broadcasts.delete(part.id)
      broadcasts.set(part.id, broadcast)
      if (broadcasts.size > KEPT_BROADCASTS) broadcasts.delete(broadcasts.keys().next().value!)
      return broadcast
    }
    case 'accumulator':
      return undefined
  }
}

function compile({ source, form, place, variables }: ShippedFunction): () => Instance {
  const locals = variables.filter(({ global }) => !global).map(({ name }) => `let ${name};`)
  const assignments = variables.map(({ name }, i) => `${name} = __values[${i}];`)
  const [open, close] = form === 'method' ? ['__first({', '})'] : ['(', ')']
  const code =
    `(__first) => () => { ${locals.join('')} return { bind(__values) { ${assignments.join('')} }, create: () => ${open}\n` +
    `${' '.repeat(place?.column ?? 0)}${source}\n${close} } }`
  const script = new vm.Script(code, { filename: place?.file ?? 'closure', lineOffset: (place?.line ?? 0) - 1 })
  return script.runInThisContext()((methods: object) => Object.values(methods)[0])
}

function revive({ ids, parts, bytes }: Shipment, prepared: unknown[]): Revived {
  const accumulators: Accumulator[] = []
  const instances = new Map<number, Instance>()
  const shadowed = new Map<string, PropertyDescriptor | undefined>()

  const made = parts.map((part, index): unknown => {
    if (part.kind === 'accumulator')
      return accumulators[accumulators.push(createAccumulator(part.accumulator, part.id)) - 1]
    if (part.kind !== 'function') return prepared[index]
    for (const { name, global } of part.variables) {
      if (!global || shadowed.has(name)) continue
      shadowed.set(name, Object.getOwnPropertyDescriptor(globalThis, name))
      Object.defineProperty(globalThis, name, { writable: true, configurable: true })
    }
    const instance = (prepared[index] as () => Instance)()
    instances.set(index, instance)
    return part.form === 'class' ? new PendingClass(index) : instance.create()
  })

  const readAll = () => {
    const decoder = new Decoder(bytes, made)
    const values = new Map(ids.map((id) => [id, decoder.read()]))
    const captured = new Map<number, unknown[]>()
    for (const [index, instance] of instances) {
      const variables = (parts[index] as ShippedFunction).variables.map(() => decoder.read())
      captured.set(index, variables)
      instance.bind(variables)
      Object.assign(made[index] as object, decoder.read())
    }
    return { values, captured }
  }

  let read = readAll()
  const started = new Set<number>()
  const define = (value: unknown): unknown => {
    if (!(value instanceof PendingClass)) return value
    if (started.has(value.index)) return made[value.index]
    started.add(value.index)
    const instance = instances.get(value.index)!
    instance.bind(read.captured.get(value.index)!.map(define))
    return (made[value.index] = adoptInstances(instance.create()))
  }
  made.forEach(define)
  // Now that the classes exist, their instances can be read.
  if (started.size > 0) read = readAll()

  const dispose = () => {
    for (const [name, descriptor] of shadowed) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor)
      else Reflect.deleteProperty(globalThis, name)
    }
  }
  return { values: read.values, accumulators, dispose }
}

/** A cached object was made by an earlier task's copy of its class, and must still pass `instanceof`. */
function adoptInstances(created: object): object {
  registerClass(created)
  if (Object.hasOwn(created, Symbol.hasInstance)) return created
  return Object.defineProperty(created, Symbol.hasInstance, {
    value(this: object, candidate: unknown): boolean {
      if (typeof candidate !== 'object' || candidate === null) return false
      for (let proto = Object.getPrototypeOf(candidate); proto; proto = Object.getPrototypeOf(proto)) {
        if (proto.constructor && classKeyOf(proto.constructor) === classKeyOf(this)) return true
      }
      return false
    },
  })
}
