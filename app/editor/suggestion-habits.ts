import type { editor } from 'monaco-editor'

interface SuggestController extends editor.IEditorContribution {
  widget: { value: { _setDetailsVisible(visible: boolean): void } }
}

/** Changes two of Monaco's habits that get in an analyst's way. */
export function tuneSuggestions(view: editor.ICodeEditor): void {
  // It hides a suggestion's docs until asked, and has no option for that. The completion test covers this call.
  view.onDidFocusEditorText(() => {
    view.getContribution<SuggestController>('editor.contrib.suggestController')?.widget.value._setDetailsVisible(true)
  })

  // A line of SQL or Python often ends in a new name, and Enter would turn `count(1) value` into `count(1) values`.
  // So there Enter takes a suggestion only if it was asked for or picked with the arrows. Tab always takes it.
  view.onKeyDown(({ browserEvent: { key, ctrlKey } }) => {
    if (key === 'Enter') return
    const picking = key === 'ArrowDown' || key === 'ArrowUp' || ctrlKey
    const cautious = ['sql', 'python'].includes(view.getModel()?.getLanguageId() ?? '')
    view.updateOptions({ acceptSuggestionOnEnter: cautious && !picking ? 'off' : 'smart' })
  })
}
