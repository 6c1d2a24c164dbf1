// Closures over a DataFrame's rows.
import type { NarrowStep, Recipe } from '../../../local/tasks/task'
import type { RelationOf } from '../../../plan/relation'
import { asNullable, BOOLEAN, type Field, structOf } from '../../../plan/types'
import type { PartitionJob } from '../../executor/work'
import { typeToMessage } from '../../protocol/data-types'
import type { RelationMessage } from '../jobs'
import { byPlace, expr, placeNames, select } from '../plans/build'
import type { Executors } from './executors'

export const toRowSteps = (fields: readonly Field[]): NarrowStep[] => [
  { op: 'fromPublic', fields },
  { op: 'toBatches', types: fields.map(({ type }) => type) },
]

/** `fields` are those of `input`. */
export async function mapRowsMessage(
  { operator, closure, shape, fields: given }: RelationOf<'mapRows'>,
  input: RelationMessage,
  fields: readonly Field[],
  executors: Executors,
): Promise<RelationMessage> {
  const names = placeNames(fields.length)
  if (operator === 'filter') {
    // As a condition, it leaves the columns the same ones, which `df.col` depends on.
    const type = typeToMessage(asNullable(structOf(fields.map((one, i) => ({ ...one, name: names[i] })))))
    const job = { kind: 'scalar', name: 'filter', closure, returns: BOOLEAN, row: { fields, shape } } as const
    const condition = await executors.scalar(job, [{ cast: { expr: expr('struct(*)'), type } }])
    return { filter: { input, condition: { commonInlineUserDefinedFunction: condition } } }
  }

  const output = given ?? fields
  const steps: NarrowStep[] = [
    { op: 'toRows' },
    { op: 'toPublic', fields, shape },
    operator === 'mapPartitions' ? { op: operator, fn: closure, withIndex: false } : { op: operator, fn: closure },
    ...toRowSteps(output),
  ]
  const recipe = steps.reduce<Recipe>((input, step) => ({ kind: 'narrow', step, partition: 0, inputs: [input] }), {
    kind: 'feed',
    feed: 0,
    partition: 0,
  })
  const job: PartitionJob = {
    kind: 'partition',
    input: { kind: 'rows', fields },
    output: { kind: 'rows', fields: output },
    tasks: new Map([[0, { place: 0, recipe }]]),
  }
  const numbered = select(byPlace(input, fields.length), '0 AS task', ...names)
  const whenEmpty = operator === 'mapPartitions' ? 'zero' : 'skip'
  return executors.mapPartitions(numbered, ['task', ...names], job, [closure.id], { count: 1, whenEmpty })
}
