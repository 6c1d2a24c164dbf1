import type { editor } from 'monaco-editor'
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react'
import type { OutputOf } from '../../notebook/output'
import { attempt } from '../ui/failures'
import { useNearViewport } from '../ui/use-near-viewport'
import { createEditor, MAX_EDITOR_HEIGHT, type EditorSetup } from './create-editor'
import { loadMonaco } from './load-monaco'
import { useSharedText } from './use-shared-text'

interface CodeEditorProps extends EditorSetup {
  label: string
  readOnly: boolean
  lineNumbers: boolean
  /** The paragraph in use keeps its editor when it is scrolled away. */
  active: boolean
  error?: OutputOf<'error'>
  /** Asks for the focus, with the cursor at this end. */
  focus?: 'start' | 'end'
  onFocused: () => void
}

/** Editors are made one per frame, so that scrolling past many stays smooth. */
let lastTurn: Promise<unknown> = Promise.resolve()
function nextTurn(): Promise<unknown> {
  return (lastTurn = lastTurn.then(() => new Promise((resolve) => setTimeout(resolve, 16))))
}

/** A paragraph's code: Monaco where it can be seen, and plain text of the same size elsewhere. */
export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { text, scala, label, readOnly, lineNumbers, active, error, focus } = props
  const frame = useRef<HTMLDivElement>(null)
  const host = useRef<HTMLDivElement>(null)
  const [view, setView] = useState<editor.IStandaloneCodeEditor>()
  const wanted = useNearViewport(frame) || active
  const source = useSharedText(text)

  const latest = useEffectEvent(() => props)
  useEffect(() => {
    if (!wanted) return
    let made: editor.IStandaloneCodeEditor | undefined
    let cancelled = false
    const mount = async (): Promise<void> => {
      const monaco = await loadMonaco()
      if (!cancelled && !latest().active) await nextTurn()
      if (cancelled || !host.current) return
      made = createEditor(monaco, host.current, latest())
      setView(made)
    }
    attempt(mount())
    return () => {
      cancelled = true
      made?.dispose()
      setView(undefined)
    }
  }, [wanted, text, scala])

  useEffect(() => {
    const numbers = lineNumbers
      ? ({ lineNumbers: 'on', lineDecorationsWidth: 12 } as const)
      : ({ lineNumbers: 'off', lineDecorationsWidth: 4 } as const)
    view?.updateOptions({ ...numbers, readOnly, ariaLabel: label })
  }, [view, readOnly, lineNumbers, label])

  useEffect(() => {
    const model = view?.getModel()
    if (!view || !model || !error?.line || error.line > model.getLineCount()) return
    const line = { startLineNumber: error.line, endLineNumber: error.line, startColumn: 1, endColumn: 1 }
    const word = error.column && model.getWordAtPosition({ lineNumber: error.line, column: error.column })
    const mark = view.createDecorationsCollection([
      { range: line, options: { isWholeLine: true, className: 'code-error-line' } },
      ...(word ? [{ range: { ...line, ...word }, options: { inlineClassName: 'code-error-word' } }] : []),
    ])
    return () => mark.clear()
  }, [view, error])

  useEffect(() => {
    const model = view?.getModel()
    if (!view || !model || !focus) return
    view.setPosition(model.getPositionAt(focus === 'start' ? 0 : model.getValueLength()))
    view.focus()
    latest().onFocused()
  }, [view, focus])

  return (
    <div ref={frame} className="relative min-w-0">
      {!view && (
        <pre
          className="min-h-10 overflow-hidden py-2.5 pr-2 pl-1 text-sm wrap-anywhere whitespace-pre-wrap"
          style={{ maxHeight: MAX_EDITOR_HEIGHT }}
        >
          {source.slice(0, 20_000)}
          {'\n'}
        </pre>
      )}
      <div ref={host} className={view ? undefined : 'invisible absolute inset-x-0 top-0'} />
      {source === '' && !readOnly && (
        <p
          className="text-muted pointer-events-none absolute inset-x-1 top-2.5 truncate"
          style={{ paddingLeft: lineNumbers ? 28 : 2 }}
        >
          Write TypeScript, or start with %sql, %md or %sh. Shift+Enter runs it.
        </p>
      )}
    </div>
  )
}
