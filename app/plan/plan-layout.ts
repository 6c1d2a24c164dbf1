import { Graph, layout } from '@dagrejs/dagre'
import type { PlanNode } from '../../notebook/job'

export const BOX = { width: 340, height: 44 }

export interface PlacedOperator {
  id: string
  /** The operator that reads this one's rows. */
  parent?: string
  operator: PlanNode
  slowest: boolean
  x: number
  y: number
}

/** Lays a plan out so that its rows flow downwards. */
export function placeOperators(root: PlanNode): PlacedOperator[] {
  const graph = new Graph().setGraph({ rankdir: 'TB', nodesep: 20, ranksep: 16 })
  const listed: Pick<PlacedOperator, 'id' | 'parent' | 'operator'>[] = [{ id: '0', operator: root }]
  for (const { id, parent, operator } of listed) {
    graph.setNode(id, { ...BOX })
    if (parent) graph.setEdge(id, parent, {})
    for (const child of operator.children) listed.push({ id: String(listed.length), parent: id, operator: child })
  }
  layout(graph)
  const timed = listed.filter(({ operator }) => (operator.millis ?? 0) >= 1)
  const slowest = listed.length > 1 && timed.toSorted((a, b) => b.operator.millis! - a.operator.millis!)[0]
  return listed.map((entry) => {
    const { x, y } = graph.node(entry.id)
    return { ...entry, slowest: entry === slowest, x: x - BOX.width / 2, y: y - BOX.height / 2 }
  })
}
