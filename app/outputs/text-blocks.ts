const BLOCK_LINES = 200

export interface TextBlock {
  text: string
  lines: number
}

/** Cuts text into blocks of whole lines. As text grows only its last block changes, so the others are not drawn again. */
export function textBlocks(text: string): TextBlock[] {
  const blocks: TextBlock[] = []
  for (let start = 0; start < text.length;) {
    let end = start
    let lines = 0
    for (; lines < BLOCK_LINES && end < text.length; lines++) end = text.indexOf('\n', end) + 1 || text.length
    blocks.push({ text: text.slice(start, end), lines })
    start = end
  }
  return blocks
}

/** As in a terminal, a carriage return starts its line again, so a progress bar takes one line. */
export function afterCarriageReturns(text: string): string {
  if (!text.includes('\r')) return text
  return text
    .split('\n')
    .map((line) => line.split('\r').findLast(Boolean) ?? '')
    .join('\n')
}
