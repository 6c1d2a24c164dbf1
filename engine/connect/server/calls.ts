/** What each call of the service does. */
import { randomUUID } from 'node:crypto'
import { type Caller, callers } from '../../local/jobs/caller'
import { fail } from '../../plan/errors'
import type { Decoded, Message } from '../protocol/messages'
import type { RequestOf, ResponseOf } from '../protocol/service'
import { analyze } from './analyze'
import { config } from './config'
import { execute } from './execute'
import { Operation } from './operation'
import type { Session } from './session'

export type UnaryName =
  'AnalyzePlan' | 'Config' | 'Interrupt' | 'ReleaseExecute' | 'ArtifactStatus' | 'FetchErrorDetails'

type Answer<R extends UnaryName> = Message<ResponseOf<R>>

/** `signal` is aborted when the client gives up on the call. */
export const UNARY_CALLS: {
  [R in UnaryName]: (
    request: Decoded<RequestOf<R>>,
    session: Session,
    signal: AbortSignal,
  ) => Answer<R> | Promise<Answer<R>>
} = {
  AnalyzePlan: (request, session, signal) =>
    callers.run({ ...session.caller(), site: 'schema from Python', signal }, () => analyze(request, session)),
  Config: (request, { engine }) => config(request, engine),
  Interrupt({ interruptType, operationId, operationTag }, { operations }) {
    const isMeant = ({ id, tags }: Operation): boolean =>
      interruptType === 'INTERRUPT_TYPE_ALL' || id === operationId || tags.includes(operationTag!)
    const meant = [...operations.values()].filter((operation) => operation.isRunning && isMeant(operation))
    for (const operation of meant) operation.interrupt()
    return { interruptedIds: meant.map(({ id }) => id) }
  },
  ReleaseExecute({ operationId, releaseUntil }, { operations }) {
    const operation = operations.get(operationId)
    if (releaseUntil) operation?.releaseUntil(releaseUntil.responseId)
    else void operation?.release()
    return { operationId: operation?.id }
  },
  ArtifactStatus: ({ names }, { artifacts }) => ({
    statuses: Object.fromEntries(names.map((name) => [name, { exists: artifacts.has(name) }])),
  }),
  FetchErrorDetails({ errorId }, { errors }) {
    const error = errors.get(errorId)
    return error ? { rootErrorIdx: 0, errors: [error] } : {}
  },
}

/** The action that a plan most likely stands for, as the name of its jobs. */
export function actionOf({ root, command }: Decoded<'Plan'> = {}): string {
  if (command?.createDataframeView) return 'createTempView'
  if (command) return command.sqlCommand ? 'sql' : command.checkpointCommand ? 'checkpoint' : 'save'
  const { groupingExpressions: keys, aggregateExpressions: items } = root?.aggregate ?? {}
  if (keys?.length === 0 && items?.length === 1 && items[0].unresolvedFunction?.functionName === 'count') return 'count'
  return root?.showString || root?.htmlString ? 'show' : 'collect'
}

export function startOperation(request: Decoded<'ExecutePlanRequest'>, session: Session): Operation {
  const { operations } = session
  const { operationId: id = randomUUID(), tags, plan } = request
  if (operations.has(id))
    fail('INVALID_HANDLE.OPERATION_ALREADY_EXISTS', `The operation ${id} has been started already.`)
  const reattachable = request.requestOptions.some(({ reattachOptions }) => reattachOptions?.reattachable)
  const operation = new Operation(id, tags, reattachable, () => operations.delete(id))
  operations.set(id, operation)
  const caller: Caller = { ...session.caller(), site: `${actionOf(plan)} from Python`, signal: operation.signal }
  operation.start(() => callers.run(caller, () => execute(plan, session, operation)))
  return operation
}

export function findOperation({ operationId }: Decoded<'ReattachExecuteRequest'>, { operations }: Session): Operation {
  return (
    operations.get(operationId) ?? fail('INVALID_HANDLE.OPERATION_NOT_FOUND', `There is no operation ${operationId}.`)
  )
}
