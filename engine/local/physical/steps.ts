import { outputOf, type PartitionedPlan, type PlanOf } from '../../plan/plan'
import { coalesce, narrow } from '../datasets/dataset'
import { partitionSeeds } from '../datasets/rdd-graph'
import { exchange } from '../datasets/shuffle'
import type { Resources } from '../jobs/resources'
import { typesOf } from './compile'
import { asBatches, asRows, type Frame } from './frame'

function mapRows({ operator, closure: fn, shape, input, output }: PlanOf<'mapRows'>, frame: Frame): Frame['dataset'] {
  const fields = outputOf(input)
  if (operator === 'filter') return narrow(asRows(frame), { op: 'filterRows', fields, shape, fn })
  const rows = narrow(asRows(frame), { op: 'toPublic', fields, shape })
  const mapped = narrow(
    rows,
    operator === 'mapPartitions' ? { op: operator, fn, withIndex: false } : { op: operator, fn },
  )
  return narrow(mapped, { op: 'fromPublic', fields: output })
}

/** A step of a DataFrame that runs in the tasks themselves. */
export function applyPlanStep(plan: PartitionedPlan, input: Frame, resources: Resources): Frame {
  const types = typesOf(outputOf(plan))
  const columns = outputOf(plan.input).map(({ id }) => id)
  switch (plan.kind) {
    case 'mapRows': {
      const { python } = plan.closure
      if (!python) return { dataset: mapRows(plan, input), form: 'rows', types }
      const call = { python, input: outputOf(plan.input), output: plan.output }
      return { dataset: narrow(asBatches(input), { op: 'mapInPython', call }), form: 'batches', types }
    }
    case 'evaluate':
      return {
        dataset: narrow(asBatches(input), { op: 'evaluate', items: plan.items, columns }),
        form: 'batches',
        types,
      }
    case 'sample': {
      const { lower, upper, seed } = plan
      const seeds = partitionSeeds(seed, input.dataset.count)
      const dataset = plan.withReplacement
        ? narrow(asRows(input), { op: 'sample', fraction: upper - lower, withReplacement: true, seed }, (i) => ({
            seed: seeds[i],
          }))
        : narrow(asRows(input), { op: 'split', lower, upper, seed }, (i) => ({ seed: seed + BigInt(i) }))
      return { dataset, form: 'rows', types }
    }
    case 'repartition': {
      const count = plan.partitions
      if (!plan.shuffle) return { dataset: coalesce(input.dataset, count), form: input.form, types }
      const dealt = narrow(asBatches(input), { op: 'deal', count, hashColumn: plan.by && columns.indexOf(plan.by.id) })
      const dataset = exchange(dealt, { name: 'Repartition', count, placement: () => ({ kind: 'given' }) }, resources)
      return { dataset, form: 'batches', types }
    }
  }
}
