import { tokenize } from './lexer'

export interface StatementText {
  readonly text: string
  /** The line of the script, from 1, on which the text starts. */
  readonly line: number
}

/** Cuts a script at each `;` outside quotes and comments, and drops the parts that hold no statement. */
export function splitStatements(script: string): StatementText[] {
  const statements: StatementText[] = []
  let first: { start: number; line: number } | undefined
  for (const token of tokenize(script)) {
    if (token.key !== ';' && token.kind !== 'end') first ??= token
    else if (first) {
      statements.push({ text: script.slice(first.start, token.start).trimEnd(), line: first.line })
      first = undefined
    }
  }
  return statements
}
