import { TemplateError, type Piece } from './parse'

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/
const PLAIN_NAME = /^[A-Za-z_]\w*$/

/** Joins the pieces into Spark SQL in which each typed value is one value. */
export function joinSql(pieces: Piece[]): string {
  const scanner = new Scanner()
  let sql = ''
  let unscanned = ''
  for (const [index, { text, from }] of pieces.entries()) {
    if (from === 'code') {
      sql += text
      unscanned += text
      continue
    }
    scanner.scan(unscanned)
    const next = pieces.slice(index + 1).find((piece) => piece.text !== '')?.text ?? ''
    unscanned = from === 'option' ? scanner.quoteOption(text) : scanner.quote(text, next)
    sql += unscanned
  }
  return sql
}

/** Knows whether the SQL so far ends inside a string, a quoted name or a comment. */
class Scanner {
  #inside: '' | "'" | '"' | '`' | '--' | '/*' = ''
  #raw = false
  #escaping = false
  #depth = 0

  scan(text: string): void {
    for (let at = 0; at < text.length; at++) {
      const [character, pair] = [text[at], text.slice(at, at + 2)]
      if (this.#escaping) this.#escaping = false
      else if (this.#inside === '') {
        if (character === "'" || character === '"' || character === '`') {
          this.#inside = character
          this.#raw = character === '`' || /(^|\W)[rR]$/.test(text.slice(Math.max(0, at - 2), at))
        } else if (pair === '--' || (pair === '/*' && text[at + 2] !== '+')) {
          this.#inside = pair
          this.#depth = 1
          at++
        }
      } else if (this.#inside === '--') {
        if (pair === '\\\n') at++
        else if (character === '\n' || character === '\r') this.#inside = ''
      } else if (this.#inside === '/*') {
        if (pair !== '/*' && pair !== '*/') continue
        this.#depth += pair === '/*' ? 1 : -1
        if (this.#depth === 0) this.#inside = ''
        at++
      } else if (character === this.#inside) this.#inside = ''
      else this.#escaping = character === '\\' && !this.#raw
    }
  }

  /** Outside a string, an option is SQL as its author wrote it. */
  quoteOption(option: string): string {
    // A checkbox may join its values with `','`, which must close and open the string.
    const asWritten = this.#inside === '' || option.includes(`${this.#inside},${this.#inside}`)
    return asWritten ? option : this.quote(option, '')
  }

  /** The value as it must be spelled here. `next` is the text that follows it. */
  quote(value: string, next: string): string {
    if (this.#inside === '--' || this.#inside === '/*') return ' '
    if (this.#inside === '`') return value.replaceAll('`', '``').replaceAll('${', '$ {')
    if (this.#inside !== '') {
      if (!this.#raw) return (this.#escaping ? '\\' : '') + escaped(value)
      if (!value.includes(this.#inside) && !value.includes('${')) return value
      throw new TemplateError(`A form's value inside a raw string cannot hold ${this.#inside} or \${.`)
    }
    // The spaces keep the value from joining its neighbours: `1 -` and `-1` would start a comment.
    if (NUMBER.test(value)) return /^[-+]/.test(value) ? ` ${value}` : value
    if (PLAIN_NAME.test(value)) return /^['"]/.test(next) ? `${value} ` : value
    return ` '${escaped(value)}' `
  }
}

/** A brace is escaped too: `{name}` may be interpolated, and a cluster replaces `${name}` with one of its settings. */
function escaped(value: string): string {
  return value
    .replace(/[\\'"{]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r')
}
