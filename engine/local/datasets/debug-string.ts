import type { RddNode } from '../../plan/rdd'
import { className } from '../../plan/rdd-names'
import type { RddGraph } from './rdd-graph'

/** An RDD's lineage in Spark's notation, which steps in at each shuffle and gives the partitions after it. */
export async function debugString(top: RddNode, graph: RddGraph, storage: string): Promise<string> {
  const label = (node: RddNode): string => `${className(node)}[${node.id}] at ${node.site} [${storage}]`
  const countOf = async (node: RddNode): Promise<string> => `(${(await graph.datasetOf(node)).count})`

  const below = async (node: RddNode, prefix: string): Promise<string[]> => {
    const lines: string[] = []
    for (const [i, input] of node.inputs.entries()) {
      if (!(await graph.isShuffled(node, input)))
        lines.push(`${prefix} ${label(input)}`, ...(await below(input, prefix)))
      else {
        const [count, stem] = [await countOf(input), prefix.replace(/\|\s+$/, '')]
        const branch = `${stem}${i === node.inputs.length - 1 ? '  ' : '| '} ${barUnder(count)}`
        lines.push(`${stem}+-${count} ${label(input)}`, ...(await below(input, branch)))
      }
    }
    return lines
  }
  const count = await countOf(top)
  return [`${count} ${label(top)}`, ...(await below(top, ` ${barUnder(count)}`))].join('\n')
}

const barUnder = (count: string): string => `|${' '.repeat(count.length - 2)}`
