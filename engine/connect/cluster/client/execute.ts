import { randomUUID } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import type { Decoded, Message } from '../../protocol/messages'
import { methodOf } from '../../protocol/service'
import { errorClassOf, isCallFailure } from './failures'
import type { Session } from './session'

export type Response = Decoded<'ExecutePlanResponse'>

const SECOND_INTERRUPT_MS = 1000

async function finish(session: Session, operationId: string, isRunning: boolean): Promise<void> {
  // An interrupt can overtake the request that it is meant for.
  if (isRunning && !(await session.interrupt(operationId)))
    await setTimeout(SECOND_INTERRUPT_MS).then(() => session.interrupt(operationId))
  await session.call('ReleaseExecute', { operationId, releaseAll: {} })
}

/**
 * Runs a plan, and gives each response once: a stream that breaks or ends early is taken up after the last response seen.
 * The run is stopped on the cluster when the signal aborts, or when the caller stops reading.
 */
export async function* execute(session: Session, plan: Message<'Plan'>, signal: AbortSignal): AsyncGenerator<Response> {
  const operationId = randomUUID()
  const requestOptions = [{ reattachOptions: { reattachable: true } }]
  let [isSent, isOver] = [false, false]
  let lastResponseId: string | undefined
  let failingSince: number | undefined
  try {
    for (;;) {
      signal.throwIfAborted()
      if (session.loss) throw session.loss
      const { channel, header } = session
      const stream = isSent
        ? channel.listen(methodOf('ReattachExecute'), { ...header, operationId, lastResponseId })
        : channel.listen(methodOf('ExecutePlan'), { ...header, operationId, plan, requestOptions })
      isSent = true
      const cancel = (): void => stream.cancel()
      signal.addEventListener('abort', cancel)
      try {
        for await (const response of stream as AsyncIterable<Response>) {
          session.received(response)
          failingSince = undefined
          lastResponseId = response.responseId || lastResponseId
          if (response.resultComplete) return void (isOver = true)
          yield response
        }
      } catch (error) {
        signal.throwIfAborted()
        const errorClass = isCallFailure(error) ? errorClassOf(error) : ''
        // The first request never arrived, so nothing ran and it can be sent again.
        if (errorClass === 'INVALID_HANDLE.OPERATION_NOT_FOUND' && lastResponseId === undefined) isSent = false
        else {
          isOver = errorClass !== '' && !errorClass.startsWith('INVALID_CURSOR')
          await session.recoverFrom(error, (failingSince ??= Date.now()))
        }
      } finally {
        signal.removeEventListener('abort', cancel)
        stream.on('error', () => {}).cancel()
      }
    }
  } finally {
    if (isSent) finish(session, operationId, !isOver).catch(() => {})
  }
}
