import { parsePrefix, type Language } from '../../notebook/prefix'

/** `grammar` is the language's name in Monaco and in highlight.js. */
export const LANGUAGES: Readonly<Record<Language, { label: string; grammar: string }>> = {
  ts: { label: 'TypeScript', grammar: 'typescript' },
  sql: { label: 'SQL', grammar: 'sql' },
  md: { label: 'Markdown', grammar: 'markdown' },
  sh: { label: 'Shell', grammar: 'shell' },
  python: { label: 'Python', grammar: 'python' },
}

/** The prefix that the page writes for a language. */
export function prefixOf(language: Language): string {
  return language === 'python' ? '%pyspark' : `%${language}`
}

export function grammarOf(text: string, scala: boolean): string {
  const { language, prefix } = parsePrefix(text, scala)
  if (language) return LANGUAGES[language].grammar
  return ['', 'spark', 'scala'].includes(prefix) ? 'scala' : 'plaintext'
}
