import ts from 'typescript'

export interface Question {
  /** The code of the TypeScript paragraphs above, in order. */
  earlier: readonly string[]
  code: string
  offset: number
  /** The completion that `describe` is asked about. */
  name?: string
}

export interface Description {
  signature: string
  doc: string
}

export interface Signatures {
  signatures: { label: string; doc: string; parameters: string[] }[]
  activeSignature: number
  activeParameter: number
}

export type Topic = 'complete' | 'describe' | 'hover' | 'signatures'

const text = ts.displayPartsToString

/**
 * Answers the editor's questions about a paragraph. Each paragraph becomes a module that imports the names declared
 * above it. So a name declared twice has its latest type, as in the kernel, and a broken paragraph harms no other.
 */
export class TypeScriptService {
  readonly #files = new Map<string, { text: string; version: number }>()
  readonly #declared = new Map<string, { code: string; names: string[] }>()
  readonly #service: ts.LanguageService
  #current = ''

  constructor(declarations: Record<string, string>) {
    for (const [file, content] of Object.entries(declarations)) this.#write(file, content)
    this.#service = ts.createLanguageService({
      getCompilationSettings: () => ({
        target: ts.ScriptTarget.ES2023,
        module: ts.ModuleKind.ESNext,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        strict: true,
        types: [],
      }),
      getScriptFileNames: () => ['/globals.d.ts', this.#current],
      getScriptVersion: (file) => String(this.#files.get(file)?.version),
      getScriptSnapshot: (file) => {
        const content = this.#files.get(file)?.text
        return content === undefined ? undefined : ts.ScriptSnapshot.fromString(content)
      },
      getCurrentDirectory: () => '/',
      getDefaultLibFileName: () => '/lib.es2023.d.ts',
      readFile: (file) => this.#files.get(file)?.text,
      fileExists: (file) => this.#files.has(file),
    })
  }

  complete(question: Question): { name: string; kind: string; sortText: string }[] {
    const entries = this.#service.getCompletionsAtPosition(...this.#place(question), {})?.entries ?? []
    return entries
      .filter(({ kind }) => kind !== 'warning')
      .map(({ name, kind, sortText }) => ({ name, kind, sortText }))
  }

  describe(question: Question): Description | undefined {
    const [file, position] = this.#place(question)
    const details = this.#service.getCompletionEntryDetails(
      file,
      position,
      question.name ?? '',
      {},
      undefined,
      {},
      undefined,
    )
    return details && description(details)
  }

  hover(question: Question): Description | undefined {
    const info = this.#service.getQuickInfoAtPosition(...this.#place(question))
    return info && description(info)
  }

  signatures(question: Question): Signatures | undefined {
    const help = this.#service.getSignatureHelpItems(...this.#place(question), {})
    if (!help) return undefined
    const signatures = help.items.map((item) => {
      const parameters = item.parameters.map(({ displayParts }) => text(displayParts))
      const label = text(item.prefixDisplayParts) + parameters.join(', ') + text(item.suffixDisplayParts)
      return { label, parameters, doc: text(item.documentation) }
    })
    return { signatures, activeSignature: help.selectedItemIndex, activeParameter: help.argumentIndex }
  }

  /** Writes the modules, and gives the file and the position that the question is about. */
  #place({ earlier, code, offset }: Question): [string, number] {
    const origins = new Map<string, string>()
    let header = ''
    for (const [index, source] of [...earlier, code].entries()) {
      const module = `/paragraph-${index}`
      const own = this.#namesIn(module, source)
      const wanted = (name: string): boolean =>
        !own.includes(name) && (index === earlier.length || source.includes(name))
      const imports = [...origins]
        .filter(([name]) => wanted(name))
        .map(([name, from]) => `import { ${name} } from '.${from}';`)
      header = `${imports.join('')}export { ${own.join(', ')} };\n`
      this.#current = `${module}.ts`
      this.#write(this.#current, header + source)
      for (const name of own) origins.set(name, module)
    }
    return [this.#current, header.length + offset]
  }

  #namesIn(module: string, code: string): string[] {
    const known = this.#declared.get(module)
    if (known?.code === code) return known.names
    const { statements } = ts.createSourceFile('paragraph.ts', code, ts.ScriptTarget.Latest)
    const names = [...new Set(statements.flatMap(declaredNames))].filter(Boolean)
    this.#declared.set(module, { code, names })
    return names
  }

  #write(file: string, content: string): void {
    const old = this.#files.get(file)
    if (old?.text !== content) this.#files.set(file, { text: content, version: (old?.version ?? 0) + 1 })
  }
}

function description({
  displayParts,
  documentation,
}: Pick<ts.QuickInfo, 'displayParts' | 'documentation'>): Description {
  // That a name from above is imported is this file's own device, so it is not shown.
  const signature = text(displayParts).replace(/^\(alias\) ([^]*)\n(import|export) \S+$/, '$1')
  return { signature, doc: text(documentation) }
}

function declaredNames(node: ts.Node | undefined): string[] {
  if (!node) return []
  if (ts.isIdentifier(node)) return [node.text]
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredNames)
  if (ts.isImportDeclaration(node))
    return [node.importClause?.name, node.importClause?.namedBindings].flatMap(declaredNames)
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node) || ts.isNamedImports(node)) {
    return [...node.elements].flatMap(declaredNames)
  }
  return declaredNames((node as ts.NamedDeclaration).name)
}
