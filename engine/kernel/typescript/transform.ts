import { parse, type AnyNode, type ImportDeclaration, type Program } from 'acorn'
import { transform } from 'sucrase'
import { PlacedError } from '../error-output'
import { walk } from './syntax'

/** The global through which a transformed paragraph reaches the kernel. */
export const RUNTIME = '__gondola'

export interface Script {
  code: string
  /** The variables, functions and classes that it declares. */
  declared: string[]
}

interface Edit {
  start: number
  end: number
  text: string
}

/** Turns a TypeScript paragraph into a script that can run at the top level. Every line keeps its number. */
export function toScript(paragraph: string): Script {
  const { code, program } = parseWithoutTypes(paragraph)
  const edits: Edit[] = []
  const declared: string[] = []
  for (const statement of program.body) declared.push(...declaredBy(statement))
  walk(program, (node) => edits.push(...editsFor(node)))
  let script = code
  for (const { start, end, text } of edits.sort((a, b) => b.start - a.start || b.end - a.end)) {
    script = script.slice(0, start) + text + code.slice(start, end).replace(/[^\n]/g, '') + script.slice(end)
  }
  return { code: script, declared }
}

function parseWithoutTypes(paragraph: string): { code: string; program: Program } {
  try {
    const options = { disableESTransforms: true, keepUnusedImports: true }
    const { code } = transform(paragraph, { transforms: ['typescript'], ...options })
    const allowed = { allowAwaitOutsideFunction: true, allowImportExportEverywhere: true }
    return { code, program: parse(code, { ecmaVersion: 'latest', ...allowed }) }
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } }
    if (!loc) throw error
    throw new PlacedError(`SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, '')}`, loc.line, Math.max(1, loc.column))
  }
}

function editsFor(node: AnyNode): Edit[] {
  const { start, end } = node
  switch (node.type) {
    case 'ImportDeclaration':
      return [{ start, end, text: importAsDeclaration(node) }]
    case 'ImportExpression':
      return [{ start, end: start + 'import'.length, text: `${RUNTIME}.load` }]
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return [{ start, end: node.declaration?.start ?? end, text: '' }]
    case 'AwaitExpression':
      // Lets a cancel stop code that is waiting, which no interrupt can reach.
      return [
        { start, end: start + 'await'.length, text: `await ${RUNTIME}.unlessCancelled(` },
        { start: end, end, text: ')' },
      ]
    default:
      return []
  }
}

function importAsDeclaration({ source, specifiers }: ImportDeclaration): string {
  const from = JSON.stringify(source.value)
  if (specifiers.length === 0) return `void await ${RUNTIME}.load(${from});`
  const declarations = specifiers.map((specifier) => {
    if (specifier.type === 'ImportNamespaceSpecifier') return `${specifier.local.name} = await ${RUNTIME}.load(${from})`
    const imported = specifier.type === 'ImportSpecifier' ? specifier.imported : undefined
    const name = imported === undefined ? 'default' : imported.type === 'Identifier' ? imported.name : imported.value
    return `${specifier.local.name} = await ${RUNTIME}.loadExport(${from}, ${JSON.stringify(name)})`
  })
  return `const ${declarations.join(', ')};`
}

function declaredBy(node: AnyNode | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name]
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => declaredBy(id))
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return declaredBy(node.id)
    case 'ExportNamedDeclaration':
      return declaredBy(node.declaration)
    case 'ObjectPattern':
      return node.properties.flatMap((part) => declaredBy(part.type === 'Property' ? part.value : part))
    case 'ArrayPattern':
      return node.elements.flatMap(declaredBy)
    case 'RestElement':
      return declaredBy(node.argument)
    case 'AssignmentPattern':
      return declaredBy(node.left)
    default:
      return []
  }
}
