import { importFromWorkingFolder, type Address } from '../../local/closures/modules'

const addresses = new WeakMap<object, Address>()
const builtIns = new Map(Object.getOwnPropertyNames(globalThis).map((name) => [name, globalValue(name)]))
/** Their members are often passed as functions, as in `rdd.map(Math.sqrt)`. */
const NAMESPACES = ['Math', 'JSON', 'Number', 'String', 'Object', 'Array', 'Date', 'console']

function remember(value: unknown, address: Address, depth: number): void {
  if (Object(value) !== value || addresses.has(value as object)) return
  addresses.set(value as object, address)
  if (depth === 0) return
  for (const [name, { value: member }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    remember(member, { ...address, path: [...address.path, name] }, depth - 1)
  }
}

let builtInsKnown = false

/** Where a task thread finds its own copy of a built-in or imported value. */
export function addressOf(value: object): Address | undefined {
  if (!builtInsKnown) {
    builtInsKnown = true
    for (const [name, builtIn] of builtIns) remember(builtIn, { path: [name] }, NAMESPACES.includes(name) ? 1 : 0)
  }
  return addresses.get(value)
}

/** The global is the one that every thread starts with. Node loads some of those only when they are first read. */
export function isBuiltIn(name: string): boolean {
  return (
    builtIns.has(name) &&
    (builtIns.get(name) === undefined ? !isDeclared(name) : builtIns.get(name) === globalValue(name))
  )
}

function isDeclared(name: string): boolean {
  return Object.getOwnPropertyDescriptor(globalThis, name)?.configurable === false
}

function globalValue(name: string): unknown {
  return Object.getOwnPropertyDescriptor(globalThis, name)?.value
}

/** Marks a global that the kernel and the task threads both define. */
export function rememberGlobal(name: string, value: unknown): void {
  remember(value, { path: [name] }, 0)
}

/** The parts of the notebook's API that task threads do not have. */
export const driverOnly = new WeakSet<object>()

/** Imports a module for a paragraph, and remembers where its exports came from. */
export async function load(specifier: string): Promise<Record<string, unknown>> {
  const namespace = await importFromWorkingFolder(specifier)
  // JSON is data that the paragraph may change, so it is shipped by value.
  if (!specifier.endsWith('.json')) remember(namespace, { specifier, path: [] }, 2)
  return namespace
}

export async function loadExport(specifier: string, name: string): Promise<unknown> {
  const namespace = await load(specifier)
  // Node finds only some of the names that a CommonJS package exports.
  return name in namespace ? namespace[name] : (namespace.default as Record<string, unknown> | undefined)?.[name]
}
