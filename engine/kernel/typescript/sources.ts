const scripts: { paragraphId: string; code: string }[] = []

/** Keeps a paragraph's script, and gives the file name under which it shows in stack traces. */
export function registerScript(paragraphId: string, code: string): string {
  return `paragraph-${scripts.push({ paragraphId, code })}`
}

export function paragraphOf(file: string): string | undefined {
  return scripts[Number(file.slice('paragraph-'.length)) - 1]?.paragraphId
}

/** Where a function was written, so that its copy on a task thread reports the same lines. They count from 0. */
export function placeOf(source: string): { file: string; line: number; column: number } | undefined {
  for (let i = scripts.length - 1; i >= 0; i--) {
    const offset = scripts[i].code.indexOf(source)
    if (offset < 0) continue
    const lines = scripts[i].code.slice(0, offset).split('\n')
    return { file: `paragraph-${i + 1}`, line: lines.length - 1, column: lines[lines.length - 1].length }
  }
  return undefined
}
