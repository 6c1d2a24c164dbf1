import fs from 'node:fs'
import type { Operator } from '../../plan/job'
import { withoutMachinery } from '../compiler/compilation'

interface Profiled {
  operator_name: string
  operator_cardinality: number
  operator_timing: number
  extra_info: Record<string, string | string[]>
  children: Profiled[]
}

const LONGEST_DETAIL = 400

function operatorOf(node: Profiled): Operator {
  const facts = Object.entries(node.extra_info).filter(([name]) => name !== 'Estimated Cardinality')
  const detail = facts.map(([name, value]) => `${name}: ${[value].flat().join(', ')}`).join('; ')
  const name = node.operator_name.trim()
  return {
    name: name === 'GONDOLA_FEED' ? 'SCAN' : name,
    detail:
      name === 'GONDOLA_FEED'
        ? 'Rows from a reader or from local data'
        : withoutMachinery(detail).slice(0, LONGEST_DETAIL),
    rows: node.operator_cardinality,
    millis: node.operator_timing * 1000,
    children: node.children.map(operatorOf),
  }
}

/** The operators that DuckDB ran, from the profile that it wrote. A query that it answered unplanned leaves none. */
export function takeProfile(file: string): Operator | undefined {
  try {
    const { children } = JSON.parse(fs.readFileSync(file, 'utf8')) as Profiled
    fs.rmSync(file)
    return children[0] && operatorOf(children[0])
  } catch {
    return undefined
  }
}
