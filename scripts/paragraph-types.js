// The declarations that the editor completes from, emitted from the engine's own source so that they cannot drift.
import { readFileSync } from 'node:fs'
import path from 'node:path'
import ts from 'typescript'
import { root } from './project.js'

const GLOBALS = 'engine/kernel/globals'
const LIBRARY = 'es2023'

/** Node's own declarations are 2 MB, which would slow the first completion. */
const CONSOLE = `var console: Record<'log' | 'info' | 'warn' | 'error' | 'table', (...values: unknown[]) => void>`

/** The text of each declaration file, by its absolute name in the editor's own file system. */
export function paragraphTypes() {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root)
  const emitting = { noEmit: false, incremental: false, declaration: true, emitDeclarationOnly: true, noCheck: true }
  const program = ts.createProgram([path.join(root, `${GLOBALS}.ts`)], { ...options, ...emitting, stripInternal: true })
  const files = { '/globals.d.ts': globalDeclarations(program) }
  addModule(files, program, GLOBALS)
  addLibrary(files, LIBRARY)
  return files
}

function globalDeclarations(program) {
  const source = program.getSourceFile(path.join(root, `${GLOBALS}.ts`))
  const checker = program.getTypeChecker()
  const globals = checker.tryGetMemberInModuleExports('ParagraphGlobals', checker.getSymbolAtLocation(source))
  const members = checker.getDeclaredTypeOfSymbol(globals).getProperties()
  const declarations = members.map((member) => {
    const doc = ts.displayPartsToString(member.getDocumentationComment(checker))
    return `/** ${doc} */\nconst ${member.name}: ParagraphGlobals['${member.name}']`
  })
  return [
    `import type { ParagraphGlobals } from './${GLOBALS}'`,
    'declare global {',
    ...declarations,
    CONSOLE,
    '}',
  ].join('\n')
}

function addModule(files, program, name) {
  const module = [name, `${name}/index`].find((candidate) => program.getSourceFile(path.join(root, `${candidate}.ts`)))
  const file = `/${module}.d.ts`
  if (!module || file in files) return
  program.emit(program.getSourceFile(path.join(root, `${module}.ts`)), (_name, text) => (files[file] = text))
  if (!(file in files)) throw new Error(`TypeScript emitted no declarations for ${module}.ts.`)
  for (const { fileName } of ts.preProcessFile(files[file]).importedFiles) {
    if (fileName.startsWith('.')) addModule(files, program, path.posix.join(path.posix.dirname(module), fileName))
  }
}

function addLibrary(files, name) {
  const file = `/lib.${name}.d.ts`
  if (file in files) return
  files[file] = readFileSync(path.join(path.dirname(ts.getDefaultLibFilePath({})), file), 'utf8')
  for (const { fileName } of ts.preProcessFile(files[file]).libReferenceDirectives) addLibrary(files, fileName)
}
