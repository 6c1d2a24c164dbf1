import { currentTheme, onThemeChange, tokenValue } from '../ui/theme'
import type * as bundle from './bundled/monaco'
import { registerPrefixes } from './prefix-completion'
import { registerPython } from './python-providers'
import { registerSql } from './sql-providers'
import { registerTypeScript } from './typescript-providers'

export type Monaco = typeof bundle

let loading: Promise<Monaco> | undefined

/** Monaco, with Gondola's theme and completion. It is fetched once, and only by a note's own page. */
export function loadMonaco(): Promise<Monaco> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined
    throw error
  })
  return loading
}

async function load(): Promise<Monaco> {
  const address = '/generated/monaco.js'
  const [monaco] = await Promise.all([
    import(/* turbopackIgnore: true */ address) as Promise<Monaco>,
    // A font that comes later, with the first suggestion, has the whole page laid out again in the middle of a word.
    loadStyles('/generated/monaco.css').then(() => void document.fonts.load('16px codicon').catch(() => {})),
    // Monaco measures its font once, so the font must be there first.
    document.fonts.load(`13px ${tokenValue('font-mono')}`),
  ])
  applyTheme(monaco)
  onThemeChange(() => applyTheme(monaco))
  registerPrefixes(monaco)
  registerPython(monaco)
  registerSql(monaco)
  registerTypeScript(monaco)
  return monaco
}

function loadStyles(href: string): Promise<unknown> {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href, onload, onerror }))
  })
}

const TOKENS_BY_COLOUR = {
  ink: ['', 'identifier', 'delimiter', 'operator.sql'],
  muted: ['comment'],
  'code-keyword': ['keyword', 'keyword.flow'],
  'code-string': ['string', 'string.sql', 'regexp'],
  'code-number': ['number', 'number.hex', 'constant'],
  'code-name': ['type', 'predefined.sql', 'variable', 'variable.predefined', 'attribute.name', 'tag', 'metatag'],
}

function applyTheme(monaco: Monaco): void {
  monaco.editor.defineTheme('gondola', {
    base: currentTheme() === 'dark' ? 'vs-dark' : 'vs',
    inherit: false,
    rules: Object.entries(TOKENS_BY_COLOUR).flatMap(([colour, tokens]) =>
      tokens.map((token) => ({ token, foreground: tokenValue(colour) })),
    ),
    colors: {
      'editor.background': tokenValue('surface'),
      'editor.foreground': tokenValue('ink'),
      'editorLineNumber.foreground': tokenValue('muted'),
      'editorLineNumber.activeForeground': tokenValue('ink'),
      'editorWidget.background': tokenValue('raised'),
      'editorWidget.border': tokenValue('line'),
      'editorSuggestWidget.selectedBackground': tokenValue('accent-soft'),
      'editorSuggestWidget.selectedForeground': tokenValue('ink'),
      'editorSuggestWidget.selectedIconForeground': tokenValue('ink'),
      'editorSuggestWidget.highlightForeground': tokenValue('accent'),
      'editorSuggestWidget.focusHighlightForeground': tokenValue('accent'),
      focusBorder: tokenValue('accent'),
      ...Object.fromEntries(
        [1, 2, 3].map((depth) => [`editorBracketHighlight.foreground${depth}`, tokenValue('muted')]),
      ),
    },
  })
  monaco.editor.setTheme('gondola')
}
