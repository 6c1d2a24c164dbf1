/** Reads a request, and refuses one that says more than the server would hear. */
import { fail, SparkError, unsupported } from '../../plan/errors'
import { decode } from '../protocol/codec'
import type { Decoded, MessageName } from '../protocol/messages'

/** What a later release adds around a plan, such as a way to deliver the result, does not change the answer. */
const ENVELOPE = /^(\w+Request|ExecutePlanRequest\.RequestOption|UserContext|RelationCommon)$/

const FEATURES: readonly (readonly [RegExp, string])[] = [
  [/stream|watermark|state/i, 'streaming'],
  [/TableFunction$/, 'Python table functions'],
  [/DataSource$/, 'Python data sources'],
  [/^ml/, 'Spark ML'],
  [/^(scalarScalaUdf|javaUdf|typedAggregateExpression)$/, 'functions that need a JVM'],
  [/^merge/, 'MERGE'],
]

function refuse(message: MessageName, field: string | number): void {
  if (ENVELOPE.test(message)) return
  if (typeof field === 'number') unsupported(`the field ${field} of ${message}, which is newer than Spark 4.0`)
  unsupported(FEATURES.find(([names]) => names.test(field))?.[1] ?? field)
}

export function readRequest<N extends MessageName>(name: N, bytes: Uint8Array): Decoded<N> {
  try {
    return decode(name, bytes, refuse)
  } catch (error) {
    if (error instanceof SparkError) throw error
    return fail('INVALID_PLAN_INPUT', `The bytes are no ${name}: ${(error as Error).message}.`)
  }
}
