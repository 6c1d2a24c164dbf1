import { type PackedError, unpackError } from '../../../local/threads/packed-error'
import { SparkError } from '../../../plan/errors'

/** What a closure threw, or what an executor lacks, if Spark's message tells of either. */
export function executorError(message: string): Error | undefined {
  const packed = /gondola-error:([\w+/=]+):/.exec(message)?.[1]
  if (packed) return unpackError(JSON.parse(Buffer.from(packed, 'base64').toString()) as PackedError)

  const python = /Cannot run program "([^"]*)"/.exec(message)?.[1]
  if (python !== undefined) {
    return new SparkError(
      'EXECUTOR_LACKS_PYTHON',
      `An executor has no Python at \`${python}\`, which closures need. Install Python on every executor, and name it ` +
        "in the server's PYSPARK_PYTHON or in the setting spark.sql.execution.pyspark.python.",
    )
  }
  if (!/No module named 'pyarrow'|PyArrow >= \S+ must be installed/.test(message)) return undefined
  return new SparkError(
    'EXECUTOR_LACKS_PYARROW',
    "An executor's Python has no pyarrow, which closures need. Run `pip install pyarrow` on every executor.",
  )
}

/** The executors' Python version, from the error that they give when they are told another. */
export const pythonVersionIn = (error: unknown): string | undefined =>
  error instanceof Error ? /PYTHON_VERSION_MISMATCH\D+(\d+\.\d+)/.exec(error.message)?.[1] : undefined
