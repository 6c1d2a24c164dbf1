// The same notes for Gondola and for JupyterLab, and where each shows their parts.

export interface Cell {
  readonly typescript: string
  readonly python: string
  readonly shows?: 'table' | 'chart'
}

/** A notebook server with its notes. */
export interface Notebook {
  /** Adds a note, and gives the address of its page. `chart` is the picture for a notebook that draws none itself. */
  add(cells: readonly Cell[], chart: Buffer): Promise<string>
  /** Selectors. All but `cell` are of parts of a cell. */
  readonly cell: (index: number) => string
  readonly editor: string
  readonly text: string
  readonly table: string
  readonly chart: string
  /** Is on the page when the kernel can be asked to run a cell. */
  readonly ready: string
}

export const ROWS = Array.from({ length: 20 }, (_, row) => [`city ${row}`, 20 + ((row * 37) % 100)] as const)

export const CHART_SVG = `<svg width="900" height="300">${ROWS.map(
  ([name, total], i) =>
    `<rect x="${i * 45}" y="${280 - total * 2}" width="35" height="${total * 2}" fill="steelblue"/><text x="${i * 45}" y="295" font-size="11">${name}</text>`,
).join('')}</svg>`

export const sums = (count: number): Cell[] => Array(count).fill({ typescript: '1 + 1', python: '1 + 1' })

/** Tables and charts by turns. */
export function longNote(length: number): Cell[] {
  return Array.from({ length }, (_, i) => {
    const frame = `totals${i} = (sales.where('item > ${i}')\n  .groupBy('city')\n  .agg(F.sum('amount').alias('total')))`
    const shows = i % 2 === 0 ? 'table' : 'chart'
    const plot = shows === 'chart' ? '.plot.bar()' : ''
    return { typescript: `const ${frame}\nz.show(totals${i})`, python: `${frame}\ntotals${i}.toPandas()${plot}`, shows }
  })
}
