import { completionContexts, isInPrefix, typedRange } from './completion-context'
import type { Monaco } from './load-monaco'
import { sqlSuggestions, type SqlFunction } from './sql-suggestions'

let functions: SqlFunction[] | undefined

export async function sqlFunctions(): Promise<SqlFunction[]> {
  // With no connection, completion goes on without functions and tries again the next time.
  functions ??= await fetch('/generated/sql-functions.json')
    .then((response) => response.json())
    .catch(() => undefined)
  return functions ?? []
}

export function registerSql({ languages }: Monaco): void {
  const { Field, Struct, Keyword, Function } = languages.CompletionItemKind
  const kinds = { column: Field, table: Struct, keyword: Keyword, function: Function }

  languages.registerCompletionItemProvider('sql', {
    triggerCharacters: ['.'],
    async provideCompletionItems(model, position) {
      if (isInPrefix(model, position)) return { suggestions: [] }
      const [sql, offset, range] = [model.getValue(), model.getOffsetAt(position), typedRange(model, position)]
      const [tables = [], known] = await Promise.all([completionContexts.get(model)?.tables(), sqlFunctions()])
      const suggestions = sqlSuggestions(sql, offset, tables, known).map(
        ({ kind, name, insert, detail, doc }, rank) => ({
          label: { label: name, description: detail },
          kind: kinds[kind],
          insertText: insert,
          detail,
          documentation: doc && { value: doc },
          sortText: String(rank).padStart(6, '0'),
          range,
        }),
      )
      return { suggestions }
    },
  })

  languages.registerHoverProvider('sql', {
    async provideHover(model, position) {
      const word = model.getWordAtPosition(position)
      if (!word || model.getLineContent(position.lineNumber)[word.endColumn - 1] !== '(') return undefined
      const found = (await sqlFunctions()).find(({ name }) => name === word.word.toLowerCase())
      return found && { contents: [{ value: `\`${found.signature}\`` }, { value: found.doc }] }
    },
  })
}
