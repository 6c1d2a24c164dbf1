/** `applyInPandas` and its kin. Each group becomes one row with an array, and the function a UDF of that row. */
import { aliased, balanced, booleanConstant, call, column, intConstant } from '../../../plan/build-expression'
import type { Expression, Udf } from '../../../plan/expression'
import type { Relation } from '../../../plan/relation'
import { arrayOf, type DataType } from '../../../plan/types'

export interface Side {
  readonly input: Relation
  readonly keys: readonly Expression[]
  readonly columns: readonly Expression[]
}

/** The keys are named `PREFIX0`, `PREFIX1` and so on, and the array `PREFIX`. */
function grouped({ input, keys, columns }: Side, prefix: string): Relation {
  const items = [call('collect_list', call('struct', ...columns))]
  const groups: Relation = { kind: 'aggregate', input, grouping: { kind: 'keys', keys }, items }
  const named: Relation = { kind: 'toDF', input: groups, names: [...keys.map((_, i) => prefix + i), prefix] }
  // With no keys, an aggregate gives a row even when there is no group.
  return { kind: 'filter', input: named, condition: call('>', call('size', column(prefix)), intConstant(0)) }
}

export function applyToGroups(
  udf: Udf & { returns: DataType },
  partitions: number,
  left: Side,
  right?: Side,
): Relation {
  const pairs = left.keys.map((_, i) => [column(`left${i}`), column(`right${i}`)])
  let groups = grouped(left, 'left')
  let args = [...pairs.map(([key]) => key), column('left')]
  if (right) {
    const tests = [booleanConstant(true), ...pairs.map((pair) => call('<=>', ...pair))]
    const condition = balanced(tests, (a, b) => call('and', a, b))
    groups = { kind: 'join', type: 'full', left: groups, right: grouped(right, 'right'), condition }
    args = [...pairs.map((pair) => call('coalesce', ...pair)), column('left'), column('right')]
  }
  const results: Relation = {
    kind: 'project',
    input: { kind: 'repartition', input: groups, partitions, by: [], shuffle: true },
    items: [aliased({ kind: 'udf', ...udf, returns: arrayOf(udf.returns), args }, 'rows')],
  }
  return { kind: 'project', input: results, items: [call('inline', column('rows'))] }
}
