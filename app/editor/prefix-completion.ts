import { isInPrefix } from './completion-context'
import { LANGUAGES, RUNNABLE } from './languages'
import type { Monaco } from './load-monaco'

export function registerPrefixes(monaco: Monaco): void {
  monaco.languages.registerCompletionItemProvider('*', {
    triggerCharacters: ['%'],
    provideCompletionItems: (model, position) => ({
      suggestions: (isInPrefix(model, position) ? RUNNABLE : []).map((prefix) => ({
        label: { label: `%${prefix}`, description: LANGUAGES[prefix].label },
        kind: monaco.languages.CompletionItemKind.Module,
        insertText: `%${prefix}\n`,
        range: new monaco.Range(1, 1, 1, position.column),
      })),
    }),
  })
}
