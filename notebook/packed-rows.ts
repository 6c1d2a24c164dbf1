// Many rows of text as one string, which crosses threads and a pipe far sooner than a string for each cell.
// A cell is its length, a colon and itself, or a lone dash for NULL. A newline ends a row.

export type TextRow = (string | null)[]

const [DASH, NEWLINE, COLON, ZERO] = [...'-\n:0'].map((character) => character.charCodeAt(0))

export function packRow(row: TextRow): string {
  let packed = ''
  for (const text of row) packed += text === null ? '-' : `${text.length}:${text}`
  return `${packed}\n`
}

/** Reads packed rows that were joined. The text comes from a kernel, so it may be anything. */
export function unpackRows(packed: string): TextRow[] {
  const rows: TextRow[] = []
  for (let at = 0; at < packed.length; at++) {
    const row: TextRow = []
    for (let code; (code = packed.charCodeAt(at)) !== NEWLINE;) {
      at++
      if (code === DASH) {
        row.push(null)
        continue
      }
      let length = 0
      for (; code !== COLON; code = packed.charCodeAt(at++)) {
        if (!(code >= ZERO && code <= ZERO + 9)) throw new Error('The rows from the kernel are damaged.')
        length = length * 10 + code - ZERO
      }
      row.push(packed.slice(at, (at += length)))
    }
    rows.push(row)
  }
  return rows
}
