/** `applyInPandas` and its kin: each group's rows are brought together in one partition, and Python gets them in turn. */
import type { LocalBackend } from '../../../local/local-backend'
import { aliased, ascending, call, column, intConstant, STAR } from '../../../plan/build-expression'
import type { Expression, Udf } from '../../../plan/expression'
import type { Relation } from '../../../plan/relation'
import type { DataType, StructOf } from '../../../plan/types'

export interface Side {
  readonly input: Relation
  readonly keys: readonly Expression[]
}

/** Python gets the keys, the number of the row's side, and then the columns of each side in turn. */
export async function applyToGroups(
  udf: Udf & { returns: DataType },
  sides: readonly Side[],
  engine: LocalBackend,
): Promise<Relation> {
  const keys = sides[0].keys.map((_, i) => `key${i}`)
  const names: string[][] = []
  let rows: Relation | undefined
  for (const [side, { input, keys: values }] of sides.entries()) {
    names.push((await engine.schema(input)).map(({ name }) => name))
    const own: Relation = {
      kind: 'toDF',
      input: { kind: 'project', input, items: [...values, intConstant(side), STAR] },
      names: [...keys, 'side', ...names[side].map((_, i) => `column${side}_${i}`)],
    }
    rows = rows
      ? { kind: 'setOperation', operator: 'union', all: true, byName: 'allowMissing', left: rows, right: own }
      : own
  }
  const by = keys.map((key) => column(key))
  const partitions = by.length > 0 ? engine.defaultParallelism() : 1
  const together: Relation = { kind: 'repartition', input: rows!, partitions, by, shuffle: by.length > 0 }
  // The place keeps a group's rows in the order that they had.
  const placed: Relation = {
    kind: 'project',
    input: together,
    items: [STAR, aliased(call('monotonically_increasing_id'), 'place')],
  }
  const sorted: Relation = {
    kind: 'sort',
    input: placed,
    order: [...by, column('place')].map(ascending),
    global: false,
  }
  return {
    kind: 'mapRows',
    input: by.length > 0 ? { kind: 'drop', input: sorted, columns: ['place'] } : together,
    operator: 'mapPartitions',
    closure: { id: 0, python: { ...udf.closure.python!, groups: { keys: keys.length, names } } },
    shape: 'row',
    fields: (udf.returns as StructOf).fields,
  }
}
