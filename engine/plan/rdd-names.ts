import type { RddNode } from './rdd'

const CLASS_NAMES: Partial<Record<RddNode['kind'], string>> = {
  parallelize: 'ParallelCollectionRDD',
  range: 'ParallelCollectionRDD',
  textFile: 'HadoopRDD',
  wholeTextFiles: 'WholeTextFileRDD',
  relation: 'SQLExecutionRDD',
  union: 'UnionRDD',
  zip: 'ZippedPartitionsRDD2',
  zipWithIndex: 'ZippedWithIndexRDD',
  cartesian: 'CartesianRDD',
  coalesce: 'CoalescedRDD',
  sample: 'PartitionwiseSampledRDD',
}

/** The name of the class that Spark would use. */
export function className(node: RddNode): string {
  if (node.kind === 'shuffle') return node.merge.kind === 'cogroup' ? 'CoGroupedRDD' : 'ShuffledRDD'
  return CLASS_NAMES[node.kind] ?? 'MapPartitionsRDD'
}

const API_METHOD = /at (?:get )?_?(?:RDD|DataFrame|SparkContext|SparkSession|DataFrameReader|DataFrameWriter)\d*\.(\w+)/
const PARAGRAPH_LINE = /paragraph-\d+:(\d+)/

/** The method of the API that the paragraph called, and where, such as `count at line 3`. */
export function callSite(fallback: string): string {
  let name = fallback
  for (const frame of String(new Error().stack).split('\n')) {
    const line = PARAGRAPH_LINE.exec(frame)?.[1]
    if (line) return `${name} at line ${line}`
    name = API_METHOD.exec(frame)?.[1] ?? name
  }
  return name
}
