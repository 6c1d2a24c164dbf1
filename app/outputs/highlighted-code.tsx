import highlighter from 'highlight.js/lib/core'
import bash from 'highlight.js/lib/languages/bash'
import json from 'highlight.js/lib/languages/json'
import python from 'highlight.js/lib/languages/python'
import scala from 'highlight.js/lib/languages/scala'
import sql from 'highlight.js/lib/languages/sql'
import typescript from 'highlight.js/lib/languages/typescript'
import type { ReactNode } from 'react'

const LONGEST_HIGHLIGHTED = 50_000

const grammars = { bash, shell: bash, json, python, scala, sql, typescript, javascript: typescript, js: typescript }
for (const [name, grammar] of Object.entries(grammars)) highlighter.registerLanguage(name, grammar)

/** Code that is only read, with no editor behind it. */
export function HighlightedCode({ grammar, code }: { grammar: string; code: string }): ReactNode {
  if (!highlighter.getLanguage(grammar) || code.length > LONGEST_HIGHLIGHTED) return <code>{code}</code>
  // highlight.js escapes the code, and adds only spans with its own classes.
  return <code dangerouslySetInnerHTML={{ __html: highlighter.highlight(code, { language: grammar }).value }} />
}
