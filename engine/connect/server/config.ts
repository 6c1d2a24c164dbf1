/** Answers Config: `spark.conf`, and the settings that the client asks for on its own. */
import type { LocalBackend } from '../../local/local-backend'
import { fail, SparkError } from '../../plan/errors'
import type { Decoded, Message } from '../protocol/messages'
import { required } from './translate/expressions'

/** Spark's defaults for the settings that only PySpark reads. */
const CLIENT_DEFAULTS = new Map(
  Object.entries({
    'spark.python.sql.dataFrameDebugging.enabled': 'true',
    'spark.sql.connect.serverStacktrace.enabled': 'false',
    'spark.sql.execution.arrow.maxRecordsPerBatch': '10000',
    'spark.sql.execution.arrow.pyspark.enabled': 'false',
    'spark.sql.execution.arrow.pyspark.fallback.enabled': 'true',
    'spark.sql.execution.arrow.pyspark.selfDestruct.enabled': 'false',
    'spark.sql.execution.arrow.useLargeVarTypes': 'false',
    'spark.sql.execution.pandas.convertToArrowArraySafely': 'false',
    'spark.sql.execution.pandas.inferPandasDictAsMap': 'false',
    'spark.sql.execution.pandas.structHandlingMode': 'legacy',
    'spark.sql.execution.pythonUDF.arrow.enabled': 'false',
    'spark.sql.execution.pythonUDTF.arrow.enabled': 'false',
    'spark.sql.pyspark.inferNestedDictAsStruct.enabled': 'false',
    'spark.sql.pyspark.jvmStacktrace.enabled': 'false',
    'spark.sql.pyspark.legacy.inferArrayTypeFromFirstElement.enabled': 'false',
    'spark.sql.pyspark.legacy.inferMapTypeFromFirstPair.enabled': 'false',
    'spark.sql.pyspark.plotting.max_rows': '1000',
    'spark.sql.repl.eagerEval.enabled': 'false',
    'spark.sql.repl.eagerEval.maxNumRows': '20',
    'spark.sql.repl.eagerEval.truncate': '20',
    'spark.sql.session.localRelationCacheThreshold': String(64 << 20),
    'spark.sql.stackTracesInDataFrameContext': '1',
    // Clients after 4.0 ask for these too. A threshold of -1 keeps them from compressing plans.
    'spark.connect.session.planCompression.defaultAlgorithm': 'ZSTD',
    'spark.connect.session.planCompression.threshold': '-1',
    'spark.sql.execution.pyspark.binaryAsBytes': 'true',
    'spark.sql.session.localRelationBatchOfChunksSizeBytes': String(1 << 30),
    'spark.sql.session.localRelationChunkSizeBytes': String(16 << 20),
    'spark.sql.session.localRelationChunkSizeRows': '10000',
    'spark.sql.session.localRelationSizeLimit': String(3 * 2 ** 30),
  }),
)

async function set({ pairs, silent }: Decoded<'ConfigRequest.Set'>, engine: LocalBackend): Promise<string[]> {
  const warnings: string[] = []
  for (const { key, value } of pairs) {
    await engine.execute({ kind: 'set', key, value: required(value, `a value for ${key}`) }).catch((error: unknown) => {
      if (!silent || !(error instanceof SparkError)) throw error
      warnings.push(error.message)
    })
  }
  return warnings
}

export async function config(
  request: Decoded<'ConfigRequest'>,
  engine: LocalBackend,
): Promise<Message<'ConfigResponse'>> {
  const operation = required(request.operation, 'an operation')
  const { get, getOption, getWithDefault, getAll, unset, isModifiable } = operation
  const valueOf = (key: string): string | undefined => engine.getSetting(key) ?? CLIENT_DEFAULTS.get(key)
  const missing = (key: string): never => fail('SQL_CONF_NOT_FOUND', `The setting '${key}' has no value.`)
  if (get) return { pairs: get.keys.map((key) => ({ key, value: valueOf(key) ?? missing(key) })) }
  if (getOption) return { pairs: getOption.keys.map((key) => ({ key, value: valueOf(key) })) }
  if (isModifiable) {
    const isKnown = (key: string): boolean => key.startsWith('spark.sql.') && valueOf(key) !== undefined
    return { pairs: isModifiable.keys.map((key) => ({ key, value: String(isKnown(key)) })) }
  }
  if (getWithDefault ?? getAll) {
    const changed = new Map((await engine.collect(await engine.execute({ kind: 'set' }))).rows as [string, string][])
    // As in Spark, the caller's default wins over the setting's own.
    if (getWithDefault)
      return { pairs: getWithDefault.pairs.map(({ key, value }) => ({ key, value: changed.get(key) ?? value })) }
    const { prefix = '' } = getAll!
    const matching = [...changed].filter(([key]) => key.startsWith(prefix))
    return { pairs: matching.map(([key, value]) => ({ key: key.slice(prefix.length), value })) }
  }
  if (!unset) return { warnings: await set(required(operation.set, 'an operation'), engine) }
  for (const key of unset.keys) await engine.execute({ kind: 'reset', key })
  return {}
}
