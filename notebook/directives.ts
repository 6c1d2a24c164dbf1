import type { Output } from './output'
import { parseTableText } from './table-text'

const DIRECTIVES = ['text', 'html', 'table', 'img', 'svg', 'angular', 'network', 'null']
const DIRECTIVE = new RegExp(`^%(${DIRECTIVES.join('|')})(?:[ \\t]|\\r?\\n)`)

/** Characters that one table, image or piece of HTML may have. */
const LONGEST_BODY = 20_000_000

export interface DisplaySink {
  text(text: string): void
  output(output: Output): void
}

/** Turns printed text into outputs: a line that starts with `%table`, `%html` and so on starts a new one. */
export class DirectiveReader {
  readonly #sink: DisplaySink
  #type = 'text'
  #body = ''
  /** The start of a line that may yet turn out to be a directive. */
  #undecided = ''
  /** The last two characters taken, which tell whether a line starts here and whether the one before was blank. */
  #recent = '\n\n'

  constructor(sink: DisplaySink) {
    this.#sink = sink
  }

  write(chunk: string): void {
    const text = this.#undecided + chunk
    this.#undecided = ''
    for (let at = 0; at < text.length;) {
      // A table's row may start with a `%html` cell, so there a directive needs a blank line before it.
      const allowed = this.#type === 'table' ? this.#recent === '\n\n' : this.#recent.endsWith('\n')
      if (allowed && text[at] === '%') {
        const start = text.slice(at, at + 12)
        const match = DIRECTIVE.exec(start)
        if (match) {
          this.#begin(match[1])
          at += match[0].length
          continue
        }
        if (DIRECTIVES.some((name) => `%${name}\r`.startsWith(start))) {
          this.#undecided = start
          return
        }
      }
      const end = text.indexOf('\n%', at) + 1 || text.length
      this.#take(text.slice(at, end))
      at = end
    }
  }

  /** Ends the output that is being read. What is printed next is text again. */
  end(): void {
    if (this.#undecided) this.#take(this.#undecided)
    this.#undecided = ''
    this.#begin('text')
  }

  #take(text: string): void {
    this.#recent = (this.#recent + text.slice(-2)).slice(-2)
    if (this.#type === 'text') this.#sink.text(text)
    else if (this.#body.length <= LONGEST_BODY) this.#body += text
  }

  #begin(next: string): void {
    const [type, body] = [this.#type, this.#body]
    this.#type = next
    this.#body = ''
    this.#recent = next === 'text' ? '\n\n' : ''
    if (body.length > LONGEST_BODY) {
      this.#sink.output({ kind: 'warning', message: `The %${type} output is over 20 MB, and is left out.` })
    } else if (body.trim() !== '') {
      for (const output of outputsOf(type.toUpperCase(), body)) this.#sink.output(output)
      const comment = type === 'table' ? /\n\n\s*(\S[^]*)/.exec(body.trimStart()) : null
      if (comment) this.#sink.text(comment[1])
    }
  }
}

/** What a message of Zeppelin's display system shows. */
export function outputsOf(type: string, data: string): Output[] {
  switch (type) {
    case 'NULL':
      return []
    case 'TEXT':
      return [{ kind: 'text', text: data }]
    case 'HTML':
      return [{ kind: 'html', html: data }]
    case 'TABLE':
      return [parseTableText(data.replace(/^\n+/, '').replace(/\n+$/, ''))]
    case 'IMG':
      return [{ kind: 'image', mime: 'image/png', base64: data.replace(/\s/g, '') }]
    case 'SVG':
      return [svgImage(data)]
    default:
      return [{ kind: 'foreign', type, data }]
  }
}

export function svgImage(source: string): Output {
  // As an image, unlike inside a page, SVG is drawn only when it names its namespace.
  const svg = source.trim().replace(/<svg(?![^>]*\sxmlns=)/, '<svg xmlns="http://www.w3.org/2000/svg"')
  const bytes = Array.from(new TextEncoder().encode(svg), (byte) => String.fromCharCode(byte))
  return { kind: 'image', mime: 'image/svg+xml', base64: btoa(bytes.join('')) }
}

export function svgSource(base64: string): string {
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)))
  } catch {
    return ''
  }
}
