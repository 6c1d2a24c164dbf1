import type { Readable } from 'node:stream'

/** Characters in one message. */
const LONGEST_LINE = 128_000_000

/** A kernel that floods the server gets this much of each window, in milliseconds. */
const [SHARE, WINDOW] = [10, 40]

/**
 * Hands over a stream's text, and stops reading while it takes more than its share of the server's time.
 * The pipe then fills, and the kernel's printing waits.
 */
export function readPolitely(stream: Readable, onText: (text: string) => void): void {
  let [windowStart, spent] = [0, 0]
  stream.setEncoding('utf8').on('data', (text: string) => {
    const start = performance.now()
    if (start - windowStart > WINDOW) [windowStart, spent] = [start, 0]
    onText(text)
    spent += performance.now() - start
    if (spent < SHARE) return
    stream.pause()
    setTimeout(() => stream.resume(), WINDOW - SHARE)
  })
}

/** A function that takes text in pieces and calls back with each whole line. */
export function lineSplitter(onLine: (line: string) => void, onTooLong: () => void): (text: string) => void {
  let partial = ''
  return (text) => {
    const lines = text.split('\n')
    lines[0] = partial + lines[0]
    partial = lines.pop() ?? ''
    lines.forEach((line) => onLine(line))
    if (partial.length <= LONGEST_LINE) return
    partial = ''
    onTooLong()
  }
}
