import type { editor, IPosition, languages } from 'monaco-editor'
import { codeOf, parsePrefix } from '../../notebook/prefix'
import type { Question, Topic, TypeScriptService } from './bundled/typescript-service'
import { completionContexts, isInPrefix, typedRange } from './completion-context'
import type { Monaco } from './load-monaco'
import { columnNamesInString } from './sql-suggestions'

let worker: Worker | undefined

function ask<Name extends Topic>(
  topic: Name,
  question: Question,
): Promise<ReturnType<TypeScriptService[Name]> | undefined> {
  worker ??= new Worker('/generated/typescript-worker.js', { type: 'module' })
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
  const earlier = completionContexts.get(model)?.earlierTypeScript() ?? []
  return { earlier, code: codeOf(text, parsePrefix(text)), offset: model.getOffsetAt(position) }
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
      return found ? { ...item, detail: found.signature, documentation: { value: found.doc } } : item
    },
  })

  registry.registerHoverProvider('typescript', {
    async provideHover(model, position) {
      const found = await ask('hover', questionAt(model, position))
      return found && { contents: [{ value: `\`\`\`typescript\n${found.signature}\n\`\`\`` }, { value: found.doc }] }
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
