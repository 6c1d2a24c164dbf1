import { decode } from '../../../local/serial/decoder'
import type { TaskReport } from '../../executor/work'
import type { Decoded } from '../../protocol/messages'

/** Spark sends the pickled value of each Python accumulator when a run ends. The bridge's is plain text in there. */
export function reportsIn(observed: readonly Decoded<'ExecutePlanResponse.ObservedMetrics'>[]): TaskReport[] {
  const pickles = observed.flatMap(({ name, values }) => (name === '__python_accumulator__' ? values : []))
  return pickles.flatMap(({ binary = new Uint8Array() }) => {
    const parts = Buffer.from(binary).toString('latin1').split('gondola-report:').slice(1)
    return parts.map((part) => decode(Buffer.from(part.slice(0, part.indexOf(':')), 'base64'))[0] as TaskReport)
  })
}
