import { isInPrefix } from './completion-context'
import { LANGUAGES } from './languages'
import type { Monaco } from './load-monaco'

export function registerPrefixes(monaco: Monaco): void {
  monaco.languages.registerCompletionItemProvider('*', {
    triggerCharacters: ['%'],
    provideCompletionItems: (model, position) => ({
      suggestions: Object.entries(isInPrefix(model, position) ? LANGUAGES : {}).map(([prefix, { label }]) => ({
        label: { label: `%${prefix}`, description: label },
        kind: monaco.languages.CompletionItemKind.Module,
        insertText: `%${prefix}\n`,
        range: new monaco.Range(1, 1, 1, position.column),
      })),
    }),
  })
}
