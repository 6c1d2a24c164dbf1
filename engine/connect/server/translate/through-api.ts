/** Lets the server use the paragraph API, so that `na`, `stat`, the catalog and the writer are written only once. */
import { DataFrame } from '../../../api/dataframe'
import { SparkSession } from '../../../api/session'
import type { LocalBackend } from '../../../local/local-backend'
import type { Backend } from '../../../plan/backend'
import type { Relation } from '../../../plan/relation'

/** Thrown where the API waits for the engine. */
class Waiting {
  constructor(readonly ready: Promise<unknown>) {}
}

/**
 * The API blocks, and this thread must not. So `work` is stopped at each new call of the engine, and started again
 * with the answers so far: it must make the same calls in the same order each time.
 */
export async function throughApi<T>(engine: LocalBackend, work: (spark: SparkSession) => T): Promise<T> {
  const answers: PromiseSettledResult<unknown>[] = []
  let asked = 0
  const replayed =
    (method: 'sql' | 'execute' | 'pin' | 'schema' | 'collect' | 'storageLevelOf') =>
    (...args: unknown[]): unknown => {
      const answer = answers[asked++]
      if (answer?.status === 'fulfilled') return answer.value
      if (answer) throw answer.reason
      const pending = Promise.allSettled([Reflect.apply(engine[method], engine, args)])
      throw new Waiting(pending.then((settled) => answers.push(...settled)))
    }
  const backend = {
    ...Object.fromEntries(
      (['sql', 'execute', 'pin', 'schema', 'collect', 'storageLevelOf'] as const).map((name) => [name, replayed(name)]),
    ),
    parseType: (ddl: string) => engine.parseType(ddl),
    parseSchema: (ddl: string) => engine.parseSchema(ddl),
    getSetting: (key: string) => engine.getSetting(key),
  } as Backend
  const spark = new SparkSession(backend)
  for (; ; asked = 0) {
    try {
      return work(spark)
    } catch (thrown) {
      if (!(thrown instanceof Waiting)) throw thrown
      await thrown.ready
    }
  }
}

/** A DataFrame of a relation that keeps its own plan id, by which the client's columns name it. */
export const frameOf = (spark: SparkSession, relation: Relation): DataFrame =>
  Object.assign(new DataFrame(spark, relation), { relation })
