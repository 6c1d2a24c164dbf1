import type { Batch } from '../../plan/batch'
import { SparkError } from '../../plan/errors'
import type { Plan } from '../../plan/plan'
import type { Query } from '../duckdb/database'
import type { StageWork } from '../jobs/stage'

/** Runs a query, and gives the number of its rows. */
export type Consume = (query: Query, work: StageWork) => Promise<number | undefined>

/** The step that has read all of its input before the query gives a row, so that a failure under it loses nothing. */
function firstBarrier(plan: Plan): Plan | undefined {
  if (plan.kind === 'aggregate') return plan
  if (plan.kind === 'sort' && plan.order.some(({ expression }) => expression.kind === 'attribute')) return plan
  return 'input' in plan ? firstBarrier(plan.input) : undefined
}

const isOverflow = (error: unknown): boolean =>
  error instanceof SparkError && ['NUMERIC_VALUE_OUT_OF_RANGE', 'ARITHMETIC_OVERFLOW'].includes(error.errorClass)

/** Runs a query with its decimals in 64 bits, and again at their full width if one of them does not fit. */
export async function narrowFirst(
  plan: Plan,
  queryOf: (narrowUnder?: Plan) => Query & { isNarrowed: boolean },
  work: StageWork,
  consume: Consume,
): Promise<number | undefined> {
  const narrow = queryOf(firstBarrier(plan))
  if (!narrow.isNarrowed) return consume(narrow, work)
  let hasGivenRows = false
  async function* stream(query: Query): AsyncGenerator<Batch> {
    for await (const batch of work.stream(query)) {
      hasGivenRows = true
      yield batch
    }
  }
  try {
    return await consume(narrow, { ...work, stream })
  } catch (error) {
    if (hasGivenRows || !isOverflow(error)) throw error
    return consume(queryOf(), work)
  }
}
