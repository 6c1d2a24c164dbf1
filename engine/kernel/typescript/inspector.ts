import { Session, type Runtime } from 'node:inspector'
import { promiseHooks } from 'node:v8'

const HANDOVER = '__gondolaHandover'
const handover: { value?: unknown } = {}
let session: Session | undefined

function post<Result>(method: string, params: object, done: (error: Error | null, result: Result) => void): void {
  if (!session) {
    session = new Session()
    session.connect()
    Object.defineProperty(globalThis, HANDOVER, { value: handover, configurable: true })
  }
  session.post(method, params, (error, result) => done(error, result as Result))
}

/** A session inside the thread itself answers before `post` returns, unless it has a promise to wait for. */
function ask<Result>(method: string, params: object): Result {
  let answer: { error: Error | null; result: Result } | undefined
  post<Result>(method, params, (error, result) => (answer = { error, result }))
  if (!answer || answer.error) throw answer?.error ?? new Error(`The inspector did not answer ${method}.`)
  return answer.result
}

function remoteOf(value: unknown, objectGroup: string): Runtime.RemoteObject {
  handover.value = value
  return ask<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: `${HANDOVER}.value`, objectGroup }).result
}

function valueOf({ objectId, value, unserializableValue }: Runtime.RemoteObject, objectGroup: string): unknown {
  if (objectId === undefined && unserializableValue === undefined) return value
  ask('Runtime.callFunctionOn', {
    objectId: remoteOf(handover, objectGroup).objectId,
    functionDeclaration: 'function (value) { this.value = value }',
    arguments: [objectId === undefined ? { unserializableValue } : { objectId }],
  })
  const taken = handover.value
  handover.value = undefined
  return taken
}

/**
 * The promises of scripts that have not ended, such as cancelled ones. Were one collected, the inspector would say so
 * in the middle of the collection, and Node 24 aborts on that.
 */
const unfinished = new Set<unknown>()

/** Runs a script as a console does: it may declare a name again and `await` at the top. Gives its last value. */
export function evaluate(expression: string): Promise<{ value: unknown }> {
  const objectGroup = 'paragraph'
  const params = { expression, replMode: true, awaitPromise: true, objectGroup }
  return new Promise((resolve, reject) => {
    let own: unknown
    // The first promise that is made from here on is the script's.
    const stopWatching = promiseHooks.onInit((promise) => {
      stopWatching()
      unfinished.add((own = promise))
    })
    post<Runtime.EvaluateReturnType>('Runtime.evaluate', params, (error, answer) => {
      stopWatching()
      unfinished.delete(own)
      if (error) return reject(error)
      const thrown = answer.exceptionDetails?.exception
      const value = valueOf(thrown ?? answer.result, objectGroup)
      ask('Runtime.releaseObjectGroup', { objectGroup })
      if (thrown) reject(value)
      else resolve({ value })
    })
  })
}

export interface Scope {
  /** Such as `Closure (outer)`, `Block`, `Script` or `Global`. */
  description: string
  object: Record<string, unknown>
}

/** The scopes around a function, innermost first, with the values that they hold now. */
export function scopesOf(fn: object): Scope[] {
  const objectGroup = 'scopes'
  try {
    const { objectId } = remoteOf(fn, objectGroup)
    const params = { objectId, ownProperties: true }
    const { internalProperties } = ask<Runtime.GetPropertiesReturnType>('Runtime.getProperties', params)
    const scopes = internalProperties?.find(({ name }) => name === '[[Scopes]]')?.value
    return scopes ? Array.from(valueOf(scopes, objectGroup) as ArrayLike<Scope>) : []
  } finally {
    ask('Runtime.releaseObjectGroup', { objectGroup })
  }
}
