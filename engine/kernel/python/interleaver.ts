import type { FromPython } from './messages'

/** Puts Python's messages back among its printed text, which has a marker in the place of each. */
export class Interleaver {
  #text = ''
  #lines: string[] = []
  #partialLine = ''

  constructor(readonly marker: string) {}

  addText(text: string): void {
    this.#text += text
  }

  addMessages(text: string): void {
    const lines = text.split('\n')
    lines[0] = this.#partialLine + lines[0]
    this.#partialLine = lines.pop() ?? ''
    this.#lines = this.#lines.concat(lines)
  }

  /** Nothing, while what comes next has not arrived whole. */
  next(): FromPython | undefined {
    const at = this.#text.indexOf(this.marker)
    if (at === 0) {
      const line = this.#lines.shift()
      if (line === undefined) return undefined
      this.#text = this.#text.slice(this.marker.length)
      return JSON.parse(line)
    }
    const text = this.#text.slice(0, at < 0 ? this.#endOfSureText() : at)
    this.#text = this.#text.slice(text.length)
    return text ? { type: 'text', text } : undefined
  }

  #endOfSureText(): number {
    const start = this.#text.lastIndexOf(this.marker[0])
    return start >= 0 && this.marker.startsWith(this.#text.slice(start)) ? start : this.#text.length
  }
}
