import type { editor } from 'monaco-editor'
import { toast } from 'sonner'
import * as Y from 'yjs'
import type { Monaco } from './load-monaco'

const TYPED = Symbol('typed here')
const histories = new WeakMap<Y.Text, Y.UndoManager>()

/** Undoes what was typed on this page and never others' edits. It outlives the editor, which goes when scrolled away. */
export function historyOf(text: Y.Text): Y.UndoManager {
  if (!histories.has(text)) histories.set(text, new Y.UndoManager(text, { trackedOrigins: new Set([TYPED]) }))
  return histories.get(text)!
}

/** Keeps an editor and a shared text the same. Returns the function that parts them. */
export function bindText(monaco: Monaco, view: editor.ICodeEditor, text: Y.Text, maxLength: number): () => void {
  const model = view.getModel()!
  const history = historyOf(text)
  let applying = false
  const withoutEcho = (change: () => void): void => {
    applying = true
    try {
      change()
    } finally {
      applying = false
    }
  }

  const fromText = ({ delta, transaction }: Y.YTextEvent): void => {
    if (transaction.origin === TYPED) return
    let offset = 0
    let lastChange = 0
    withoutEcho(() => {
      for (const { retain = 0, insert = '', delete: removed = 0 } of delta) {
        offset += retain
        if (retain > 0) continue
        const range = monaco.Range.fromPositions(model.getPositionAt(offset), model.getPositionAt(offset + removed))
        model.applyEdits([{ range, text: String(insert) }])
        lastChange = offset += String(insert).length
      }
    })
    if (transaction.origin === history) view.setPosition(model.getPositionAt(lastChange))
  }

  const fromEditor = model.onDidChangeContent(({ changes }) => {
    if (applying) return
    if (model.getValueLength() > Math.max(maxLength, text.length)) {
      toast.error(
        `A paragraph holds at most ${maxLength.toLocaleString('en-US')} characters. Put the data in a file and read it.`,
        { id: 'too-long' },
      )
      return withoutEcho(() => model.setValue(text.toString()))
    }
    text.doc?.transact(() => {
      for (const change of changes.toSorted((a, b) => b.rangeOffset - a.rangeOffset)) {
        text.delete(change.rangeOffset, change.rangeLength)
        text.insert(change.rangeOffset, change.text)
      }
    }, TYPED)
  })

  text.observe(fromText)
  return () => {
    text.unobserve(fromText)
    fromEditor.dispose()
  }
}
