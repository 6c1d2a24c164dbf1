import type { editor } from 'monaco-editor'
import type { Awareness } from 'y-protocols/awareness'
import * as Y from 'yjs'
import { peersOf, type Peer } from '../connection/presence'
import type { Monaco } from './load-monaco'

/** Tells others where this editor's cursor is, and draws theirs. Returns the function that stops both. */
export function shareCursors(monaco: Monaco, view: editor.ICodeEditor, text: Y.Text, awareness: Awareness): () => void {
  const model = view.getModel()!
  const selections = view.createDecorationsCollection()
  let widgets: editor.IContentWidget[] = []

  const publish = (): void => {
    const selection = view.getSelection()
    if (!selection || !view.hasTextFocus()) return
    const [anchor, head] = [selection.getSelectionStart(), selection.getPosition()].map((position) =>
      Y.createRelativePositionFromTypeIndex(text, model.getOffsetAt(position)),
    )
    awareness.setLocalStateField('cursor', { anchor, head })
  }

  const draw = (): void => {
    const here = peersOf(awareness).flatMap((peer) => {
      const offsets = offsetsIn(text, peer)
      return offsets ? [{ peer, anchor: model.getPositionAt(offsets[0]), head: model.getPositionAt(offsets[1]) }] : []
    })
    if (here.length === 0 && widgets.length === 0) return
    selections.set(
      here.map(({ anchor, head }) => ({
        range: monaco.Selection.fromPositions(anchor, head),
        options: { className: 'peer-selection' },
      })),
    )
    for (const widget of widgets) view.removeContentWidget(widget)
    widgets = here.map(({ peer, head }) => {
      const node = cursorNode(peer)
      const preference = [monaco.editor.ContentWidgetPositionPreference.EXACT]
      return {
        getId: () => `peer-${peer.clientId}`,
        getDomNode: () => node,
        getPosition: () => ({ position: head, preference }),
      }
    })
    for (const widget of widgets) view.addContentWidget(widget)
  }

  // An edit reaches the shared text only after Monaco has moved the cursor, so both wait for it.
  const listeners = [
    view.onDidChangeCursorSelection(() => queueMicrotask(publish)),
    view.onDidFocusEditorText(publish),
    model.onDidChangeContent(() => queueMicrotask(draw)),
  ]
  awareness.on('change', draw)
  draw()
  return () => {
    awareness.off('change', draw)
    for (const listener of listeners) listener.dispose()
  }
}

function offsetsIn(text: Y.Text, { cursor }: Peer): number[] | undefined {
  if (!cursor) return undefined
  try {
    const ends = [cursor.anchor, cursor.head].map((end) =>
      Y.createAbsolutePositionFromRelativePosition(Y.createRelativePositionFromJSON(end), text.doc!),
    )
    return ends.every((end) => end?.type === text) ? ends.map((end) => end!.index) : undefined
  } catch {
    // The position comes from another browser, and may be anything.
    return undefined
  }
}

function cursorNode({ name, colour }: Peer): HTMLElement {
  const node = Object.assign(document.createElement('div'), { className: 'peer-cursor' })
  node.style.setProperty('--peer', colour)
  node.append(Object.assign(document.createElement('span'), { textContent: name }))
  return node
}
