/** Runs the plan of an ExecutePlan call. */
import { type Batch, sliceBatch } from '../../plan/batch'
import type { Relation } from '../../plan/relation'
import type { Value } from '../../plan/value'
import { fieldsToMessage } from '../protocol/data-types'
import { literalToMessage } from '../protocol/literals'
import type { Decoded } from '../protocol/messages'
import { toArrow } from '../protocol/to-arrow'
import { runCommand } from './commands'
import { whileRunning } from './errors'
import type { Operation } from './operation'
import type { Session } from './session'
import { required } from './translate/expressions'
import { Translator } from './translate/relations'

/** An Arrow batch is cut until it is below this, far from what a client takes in one message. */
const LARGEST_BATCH_BYTES = 16 << 20
/** Each message costs the client a round trip, so the engine's small batches are joined. */
const JOINED_ROWS = 16_384

function joined(batches: readonly Batch[], width: number): Batch {
  if (batches.length === 1) return batches[0]
  const length = batches.reduce((rows, batch) => rows + batch.length, 0)
  const columns = Array.from({ length: width }, (_, i) => {
    const parts = batches.map((batch) => batch.columns[i])
    if (parts.length === 0 || parts.some(Array.isArray))
      return ([] as Value[]).concat(...parts.map((part) => (Array.isArray(part) ? part : Array.from(part))))
    const whole = new (parts[0].constructor as Float64ArrayConstructor)(length)
    parts.reduce((at, part) => (whole.set(part as Float64Array, at), at + part.length), 0)
    return whole
  })
  return { length, columns }
}

async function sendRows(relation: Relation, { engine }: Session, operation: Operation): Promise<void> {
  const { fields, run } = await engine.stream(relation)
  const zone = engine.getSetting('spark.sql.session.timeZone')
  await operation.send({ schema: fieldsToMessage(fields) })
  let [offset, wanted, waiting, rows] = [0, 1, [] as Batch[], 0]
  const send = async (batch: Batch): Promise<void> => {
    const data = toArrow(fields, batch, zone)
    if (data.length > LARGEST_BATCH_BYTES && batch.length > 1) {
      const step = Math.ceil((batch.length * LARGEST_BATCH_BYTES) / 4 / data.length)
      for (let at = 0; at < batch.length; at += step) await send(sliceBatch(batch, at, at + step))
      return
    }
    wanted = Math.min(JOINED_ROWS, (batch.length * LARGEST_BATCH_BYTES) / 8 / data.length)
    const arrowBatch = { rowCount: BigInt(batch.length), startOffset: BigInt(offset), data }
    offset += batch.length
    await operation.send({ arrowBatch })
  }
  const flush = (): Promise<void> => {
    const batch = joined(waiting, fields.length)
    ;[waiting, rows] = [[], 0]
    return send(batch)
  }
  await whileRunning(() =>
    run(async (batch) => {
      waiting.push(batch)
      if ((rows += batch.length) >= wanted) await flush()
    }),
  )
  // The client needs a batch even when there are no rows.
  if (rows > 0 || offset === 0) await flush()
}

export async function execute(
  plan: Decoded<'Plan'> | undefined,
  session: Session,
  operation: Operation,
): Promise<void> {
  const translator = new Translator(session)
  const { root, command } = required(plan, 'its root')
  if (command) {
    const response = await runCommand(command, session, translator)
    if (response) await operation.send(response)
  } else await sendRows(await translator.relation(root), session, operation)

  for (const { name, planId, metrics } of translator.observations.values()) {
    const { fields, rows } = await session.engine.collect(metrics)
    const values = fields.map(({ type }, i) => literalToMessage(type, rows[0][i]))
    await operation.send({ observedMetrics: [{ name, planId, keys: fields.map((one) => one.name), values }] })
  }
}
