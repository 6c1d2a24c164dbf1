import { parsePrefix, type Language } from '../../notebook/prefix'

/** `grammar` is the language's name in Monaco and in highlight.js. */
export const LANGUAGES: Readonly<Record<Language, { label: string; grammar: string }>> = {
  ts: { label: 'TypeScript', grammar: 'typescript' },
  sql: { label: 'SQL', grammar: 'sql' },
  md: { label: 'Markdown', grammar: 'markdown' },
  sh: { label: 'Shell', grammar: 'shell' },
  python: { label: 'Python', grammar: 'python' },
}

/** The languages that a kernel runs. Others are kept and coloured, but fail when they are run. */
export const RUNNABLE: readonly Language[] = ['ts', 'sql', 'md', 'sh']

export function grammarOf(text: string, scala: boolean): string {
  const { language, prefix } = parsePrefix(text, scala)
  if (language) return LANGUAGES[language].grammar
  return ['', 'spark', 'scala'].includes(prefix) ? 'scala' : 'plaintext'
}
