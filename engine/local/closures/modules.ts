import Module from 'node:module'
import path from 'node:path'
import process from 'node:process'

type Namespace = Record<string, unknown>
type CompilableModule = Module & { _compile(code: string, filename: string): void }

/** Imports as a file in the working folder would. Only a module compiled at that place resolves names from there. */
export function importFromWorkingFolder(specifier: string): Promise<Namespace> {
  const filename = path.join(process.cwd(), 'paragraph.cjs')
  const importer = new Module(filename) as CompilableModule
  importer._compile('module.exports = (specifier, options) => import(specifier, options)', filename)
  return importer.exports(specifier, specifier.endsWith('.json') ? { with: { type: 'json' } } : undefined)
}

/** The way to a value that every thread has its own copy of: from a module, or else from the global object. */
export interface Address {
  specifier?: string
  path: string[]
}

export async function valueAt({ specifier, path }: Address): Promise<unknown> {
  const root = specifier === undefined ? globalThis : await importFromWorkingFolder(specifier)
  return path.reduce<unknown>((value, name) => (value as Namespace)[name], root)
}
