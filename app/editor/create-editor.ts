import type { editor } from 'monaco-editor'
import type { Awareness } from 'y-protocols/awareness'
import type * as Y from 'yjs'
import { parsePrefix } from '../../notebook/prefix'
import { tokenValue } from '../ui/theme'
import { completionContexts, type CompletionContext } from './completion-context'
import { grammarOf } from './languages'
import type { Monaco } from './load-monaco'
import { shareCursors } from './peer-cursors'
import { tuneSuggestions } from './suggestion-habits'
import { bindText, historyOf } from './text-binding'
import { warmTypeScript } from './typescript-providers'

export interface EditorSetup {
  text: Y.Text
  awareness: Awareness
  scala: boolean
  maxLength: number
  completion: CompletionContext
  /** The cursor has left by Escape, or by an arrow key past the first or last line. */
  onLeave: (way: 'out' | 'up' | 'down') => void
}

/** Past this an editor scrolls inside itself, so that Monaco draws only a part of a very long text. */
export const MAX_EDITOR_HEIGHT = 1200

const SCREEN_MARGIN = 64

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  fontSize: 13,
  lineHeight: 20,
  padding: { top: 10, bottom: 10 },
  automaticLayout: true,
  wordWrap: 'on',
  minimap: { enabled: false },
  scrollbar: { alwaysConsumeMouseWheel: false, useShadows: false, verticalScrollbarSize: 8 },
  scrollBeyondLastLine: false,
  overviewRulerLanes: 0,
  renderLineHighlight: 'none',
  guides: { indentation: false },
  matchBrackets: 'near',
  folding: false,
  lineNumbersMinChars: 2,
  fixedOverflowWidgets: true,
  wordBasedSuggestions: 'off',
  quickSuggestions: { other: true, strings: true, comments: false },
  acceptSuggestionOnEnter: 'smart',
  editContext: false,
  // Tab indents, so it could never pass through. Enter on a paragraph goes into its editor.
  tabIndex: -1,
}

export function createEditor(monaco: Monaco, host: HTMLElement, setup: EditorSetup): editor.IStandaloneCodeEditor {
  const model = monaco.editor.createModel(setup.text.toString(), 'plaintext')
  model.setEOL(monaco.editor.EndOfLineSequence.LF)
  model.updateOptions({ tabSize: 2, insertSpaces: true })
  completionContexts.set(model, setup.completion)
  const view = monaco.editor.create(host, { ...OPTIONS, model, fontFamily: tokenValue('font-mono') })

  const fit = (): void => {
    const height = Math.min(MAX_EDITOR_HEIGHT, view.getContentHeight())
    host.style.height = `${height}px`
    view.layout({ width: host.clientWidth, height })
  }
  const prefixMark = view.createDecorationsCollection()
  const followPrefix = (): void => {
    const text = model.getValue()
    const grammar = grammarOf(text, setup.scala)
    if (grammar !== model.getLanguageId()) {
      monaco.editor.setModelLanguage(model, grammar)
      // So that the first run of Markdown does not wait for what draws it.
      if (grammar === 'markdown') import('../outputs/markdown').catch(() => {})
      const tabSize = grammar === 'python' ? 4 : 2
      model.updateOptions({ tabSize, indentSize: tabSize })
    }
    const range = monaco.Range.fromPositions(model.getPositionAt(0), model.getPositionAt(parsePrefix(text).start))
    prefixMark.set([{ range, options: { inlineClassName: 'code-prefix' } }])
  }
  view.onDidContentSizeChange(fit)
  model.onDidChangeContent(followPrefix)
  view.onDidChangeCursorPosition(
    ({ source }) => source === 'keyboard' && requestAnimationFrame(() => revealCursor(view, host)),
  )
  view.onDidFocusEditorText(() => model.getLanguageId() === 'typescript' && warmTypeScript())
  tuneSuggestions(view)
  followPrefix()
  fit()

  const endings = [
    bindText(monaco, view, setup.text, setup.maxLength),
    shareCursors(monaco, view, setup.text, setup.awareness),
    addKeys(monaco, view, setup),
  ]
  view.onDidDispose(() => {
    for (const end of endings) end()
    queueMicrotask(() => model.dispose())
  })
  return view
}

/** The editor is as tall as its text, so it is the page that must scroll to follow the cursor. */
function revealCursor(view: editor.ICodeEditor, host: HTMLElement): void {
  const position = view.getPosition()
  const place = position && view.getScrolledVisiblePosition(position)
  if (!place) return
  const top = host.getBoundingClientRect().top + place.top
  scrollBy(0, Math.min(0, top - SCREEN_MARGIN) + Math.max(0, top + SCREEN_MARGIN - innerHeight))
}

function addKeys(
  { KeyCode, KeyMod }: Monaco,
  view: editor.IStandaloneCodeEditor,
  { text, onLeave }: EditorSetup,
): () => void {
  const { CtrlCmd, Shift, WinCtrl } = KeyMod
  const step = (way: 'up' | 'down') => (): void => {
    const before = view.getSelection()!
    view.trigger('keyboard', way === 'up' ? 'cursorUp' : 'cursorDown', null)
    const [from, to] = [before.getPosition(), view.getPosition()!].map((at) =>
      view.getTopForPosition(at.lineNumber, at.column),
    )
    if (before.isEmpty() && from === to) onLeave(way)
  }
  const typing = 'editorTextFocus && !suggestWidgetVisible'
  const resting = `${typing} && !findWidgetVisible && !parameterHintsVisible && !editorHasMultipleSelections && !inSnippetMode`
  const editing = 'editorTextFocus && !editorReadonly'
  const bindings: [keys: number[], when: string, run: () => void][] = [
    [[CtrlCmd | KeyCode.KeyZ], editing, () => historyOf(text).undo()],
    [[CtrlCmd | Shift | KeyCode.KeyZ, CtrlCmd | KeyCode.KeyY], editing, () => historyOf(text).redo()],
    [
      [CtrlCmd | KeyCode.Period, WinCtrl | KeyCode.Period],
      editing,
      () => view.trigger('keyboard', 'editor.action.triggerSuggest', null),
    ],
    [[CtrlCmd | KeyMod.Alt | KeyCode.KeyF], 'editorTextFocus', () => view.trigger('keyboard', 'actions.find', null)],
    [[KeyCode.Escape], resting, () => onLeave('out')],
    [[KeyCode.UpArrow], typing, step('up')],
    [[KeyCode.DownArrow], typing, step('down')],
  ]
  const actions = bindings.map(([keybindings, keybindingContext, run], index) =>
    view.addAction({ id: `gondola.${index}`, label: '', keybindings, keybindingContext, run: () => void run() }),
  )
  return () => actions.forEach((action) => action.dispose())
}
