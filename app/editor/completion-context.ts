import type { editor, IPosition, IRange } from 'monaco-editor'
import type { Completion, Inventory } from '../../notebook/kernel-messages'
import type { Language } from '../../notebook/prefix'

/** What completion needs to know about the note around a paragraph. */
export interface CompletionContext {
  /** The code of the paragraphs above that are in this language. */
  earlier: (language: Language) => string[]
  /** Null when the note's Python cannot be asked. */
  completePython: (code: string) => Promise<Completion[] | null>
  tables: () => Promise<Inventory['tables']>
}

/** Monaco's providers are global and get only a model, so they find its paragraph's context here. */
export const completionContexts = new WeakMap<editor.ITextModel, CompletionContext>()

/** The part of the word before the cursor, which a completion replaces. */
export function typedRange(model: editor.ITextModel, position: IPosition): IRange {
  const { startColumn, endColumn } = model.getWordUntilPosition(position)
  return { startLineNumber: position.lineNumber, endLineNumber: position.lineNumber, startColumn, endColumn }
}

export function isInPrefix(model: editor.ITextModel, position: IPosition): boolean {
  return position.lineNumber === 1 && /^%[\w.]*$/.test(model.getLineContent(1).slice(0, position.column - 1))
}
