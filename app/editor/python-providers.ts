import type { languages as Languages } from 'monaco-editor'
import { codeOf, parsePrefix } from '../../notebook/prefix'
import { completionContexts, isInPrefix } from './completion-context'
import type { Monaco } from './load-monaco'
import { pythonSuggestions } from './python-suggestions'

export function registerPython({ languages, Range }: Monaco): void {
  const { Class, Constant, Field, File, Function, Keyword, Module, Property, Variable } = languages.CompletionItemKind
  const kinds: Record<string, Languages.CompletionItemKind> = {
    ...{ class: Class, function: Function, keyword: Keyword, module: Module, property: Property },
    ...{ 'dict key': Field, path: File, magic: Constant },
  }

  languages.registerCompletionItemProvider('python', {
    triggerCharacters: ['.'],
    async provideCompletionItems(model, position) {
      const context = completionContexts.get(model)
      if (!context || isInPrefix(model, position)) return { suggestions: [] }
      const [text, offset] = [model.getValue(), model.getOffsetAt(position)]
      const code = codeOf(text, parsePrefix(text)).slice(0, offset)
      const found = pythonSuggestions(code, context.earlier('python'), await context.completePython(code))
      const suggestions = found.map(({ text, replaces, kind, detail, doc }, rank) => ({
        label: { label: text, description: detail },
        kind: kinds[kind] ?? Variable,
        documentation: doc || undefined,
        insertText: text,
        sortText: String(rank).padStart(6, '0'),
        range: Range.fromPositions(position.delta(0, -replaces.length), position),
      }))
      return { suggestions }
    },
  })
}
