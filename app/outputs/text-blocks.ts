const BLOCK_LINES = 200
/** Lines scroll sideways so that printed tables keep their shape. One longer than this is no table, and wraps. */
const LONGEST_LINE = 10_000
const WRAPPED_LINE = 140

export interface TextBlock {
  text: string
  /** For a piece of a line that wraps, an estimate. */
  lines: number
  wraps: boolean
}

/** Cuts text into blocks. As text grows only its last block changes, so the others are not laid out again. */
export function textBlocks(text: string): TextBlock[] {
  const blocks: TextBlock[] = []
  let [start, end, lines] = [0, 0, 0]
  const finishBlock = (): void => {
    if (lines > 0) blocks.push({ text: text.slice(start, end), lines, wraps: false })
    ;[start, lines] = [end, 0]
  }
  while (end < text.length) {
    const lineEnd = text.indexOf('\n', end) + 1 || text.length
    const long = lineEnd - end > LONGEST_LINE && !text.slice(end, lineEnd - 2).includes('\r')
    if (long || lines === BLOCK_LINES) finishBlock()
    if (long) blocks.push(...piecesOf(text.slice(end, (start = lineEnd))))
    else lines++
    end = lineEnd
  }
  finishBlock()
  return blocks
}

function piecesOf(line: string): TextBlock[] {
  const pieces = line.match(new RegExp(`.{1,${LONGEST_LINE}}`, 'gsu')) ?? []
  return pieces.map((text) => ({ text, lines: Math.ceil(text.length / WRAPPED_LINE), wraps: true }))
}

/** As in a terminal, a carriage return starts its line again, so a progress bar takes one line. */
export function afterCarriageReturns(text: string): string {
  if (!text.includes('\r')) return text
  return text
    .split('\n')
    .map((line) => line.split('\r').findLast(Boolean) ?? '')
    .join('\n')
}
