import type { Language } from '../../notebook/prefix'
import { isInPrefix } from './completion-context'
import { LANGUAGES, prefixOf } from './languages'
import type { Monaco } from './load-monaco'

export function registerPrefixes(monaco: Monaco): void {
  monaco.languages.registerCompletionItemProvider('*', {
    triggerCharacters: ['%'],
    provideCompletionItems: (model, position) => ({
      suggestions: (isInPrefix(model, position) ? (Object.keys(LANGUAGES) as Language[]) : []).map((language) => ({
        label: { label: prefixOf(language), description: LANGUAGES[language].label },
        kind: monaco.languages.CompletionItemKind.Module,
        insertText: `${prefixOf(language)}\n`,
        range: new monaco.Range(1, 1, 1, position.column),
      })),
    }),
  })
}
