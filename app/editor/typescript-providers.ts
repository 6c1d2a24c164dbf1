import type { editor, IPosition, languages } from 'monaco-editor'
import { codeOf, parsePrefix } from '../../notebook/prefix'
import type { Question, Topic, TypeScriptService } from './bundled/typescript-service'
import { completionContexts, isInPrefix, typedRange } from './completion-context'
import type { Monaco } from './load-monaco'
import { sqlFunctions } from './sql-providers'
import { columnNamesInString } from './sql-suggestions'

let worker: Worker | undefined

function ask<Name extends Topic>(
  topic: Name,
  question: Question,
): Promise<ReturnType<TypeScriptService[Name]> | undefined> {
  worker ??= Object.assign(new Worker('/generated/typescript-worker.js', { type: 'module' }), {
    // A plain event means that it could not be fetched, so the next question tries again.
    onerror: (event: Event) => void (event instanceof ErrorEvent || (worker = undefined)),
  })
  const { port1, port2 } = new MessageChannel()
  worker.postMessage({ topic, question }, [port2])
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => {
      port1.close()
      resolve(data)
    }
  })
}

/** Starts the compiler ahead of the first keystroke, as it takes a moment to read the API's types. */
export function warmTypeScript(): void {
  if (!worker) void ask('complete', { earlier: [], code: 'spark.', offset: 6 })
}

function questionAt(model: editor.ITextModel, position: IPosition): Question {
  const text = model.getValue()
  const earlier = completionContexts.get(model)?.earlier('ts') ?? []
  return { earlier, code: codeOf(text, parsePrefix(text)), offset: model.getOffsetAt(position) }
}

/** Most of `F` is typed from the table of SQL functions, so its docs are there and not in the types. */
async function docInF({ code, offset, name }: Question): Promise<string> {
  if (!/\bF\.\w*$/.test(code.slice(Math.max(0, offset - 60), offset))) return ''
  return (await sqlFunctions()).find((entry) => entry.name === name)?.doc ?? ''
}

export function registerTypeScript({ languages: registry }: Monaco): void {
  const { Method, Function, Property, Keyword, Class, Variable, Field } = registry.CompletionItemKind
  const kinds: Record<string, languages.CompletionItemKind> = {
    method: Method,
    function: Function,
    property: Property,
    getter: Property,
    keyword: Keyword,
    class: Class,
  }
  const questions = new WeakMap<languages.CompletionItem, Question>()

  registry.registerCompletionItemProvider('typescript', {
    triggerCharacters: ['.'],
    async provideCompletionItems(model, position) {
      if (isInPrefix(model, position)) return { suggestions: [] }
      const [question, range] = [questionAt(model, position), typedRange(model, position)]
      const line = model.getLineContent(position.lineNumber).slice(0, position.column - 1)
      const suggestions = ((await ask('complete', question)) ?? []).map(({ name, kind, sortText }) => {
        const item = { label: name, insertText: name, kind: kinds[kind] ?? Variable, sortText: sortText + name, range }
        questions.set(item, { ...question, name })
        return item
      })
      if (suggestions.length > 0) return { suggestions }
      const columns = columnNamesInString(line, (await completionContexts.get(model)?.tables()) ?? [])
      return { suggestions: columns.map((name) => ({ label: name, insertText: name, kind: Field, range })) }
    },
    async resolveCompletionItem(item) {
      const question = questions.get(item)
      const found = question && (await ask('describe', question))
      if (!found) return item
      return { ...item, detail: found.signature, documentation: { value: found.doc || (await docInF(question)) } }
    },
  })

  registry.registerHoverProvider('typescript', {
    async provideHover(model, position) {
      const question = { ...questionAt(model, position), name: model.getWordAtPosition(position)?.word }
      const found = await ask('hover', question)
      if (!found) return undefined
      return {
        contents: [
          { value: `\`\`\`typescript\n${found.signature}\n\`\`\`` },
          { value: found.doc || (await docInF(question)) },
        ],
      }
    },
  })

  registry.registerSignatureHelpProvider('typescript', {
    signatureHelpTriggerCharacters: ['(', ','],
    async provideSignatureHelp(model, position) {
      const found = await ask('signatures', questionAt(model, position))
      if (!found) return undefined
      const signatures = found.signatures.map(({ label, doc, parameters }) => ({
        label,
        documentation: { value: doc },
        parameters: parameters.map((parameter) => ({ label: parameter })),
      }))
      return { value: { ...found, signatures }, dispose: () => {} }
    },
  })
}
