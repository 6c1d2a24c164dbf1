/** Errors as Spark's server sends them, from which PySpark picks its own exception class. */
import { Metadata, status, type StatusObject } from '@grpc/grpc-js'
import { SparkError } from '../../plan/errors'
import { encode } from '../protocol/codec'
import { ERROR_INFO_URL, STATUS_TRAILER } from '../protocol/service'
import type { Session } from './session'

const ANALYSIS = 'org.apache.spark.sql.AnalysisException'
const RUNTIME = 'org.apache.spark.SparkRuntimeException'
const PYTHON = 'org.apache.spark.api.python.PythonException'
const GENERAL = 'org.apache.spark.SparkException'

/** The JVM's class for an error, by its class and message. The first that matches wins. */
const JVM_CLASSES: readonly (readonly [RegExp, string])[] = [
  [/^\[PYTHON_EXCEPTION/, PYTHON],
  [
    /^\[(PARSE_|INVALID_SQL_SYNTAX|INVALID_TYPED_LITERAL|UNCLOSED_BRACKETED_COMMENT|INVALID_IDENTIFIER|UNSUPPORTED_DATATYPE|DATATYPE_MISSING_SIZE|INCOMPLETE_TYPE_DEFINITION)/,
    'org.apache.spark.sql.catalyst.parser.ParseException',
  ],
  [/^\[(\w*(OVERFLOW|BY_ZERO)|NUMERIC_VALUE_OUT_OF_RANGE|DECIMAL_PRECISION_EXCEEDS)/, 'java.lang.ArithmeticException'],
  [
    /^\[(CAST_INVALID_INPUT.* cast to (DATE|TIMESTAMP\w*):|CANNOT_PARSE_TIMESTAMP|DATETIME_FIELD_OUT_OF_BOUNDS|INVALID_FRACTION_OF_SECOND|INVALID_TIMEZONE)/s,
    'java.time.DateTimeException',
  ],
  [/^\[CAST_INVALID_INPUT.* cast to (\w*INT|FLOAT|DOUBLE|DECIMAL\S*):/s, 'java.lang.NumberFormatException'],
  [/^\[INVALID_ARRAY_INDEX/, 'java.lang.ArrayIndexOutOfBoundsException'],
  [
    /^\[(INVALID_CONF_VALUE|INVALID_FRACTION|INVALID_URL|CONVERSION_INVALID_INPUT|UNRECOGNIZED_STATISTIC)/,
    'java.lang.IllegalArgumentException',
  ],
  [/^\[SQL_CONF_NOT_FOUND/, 'org.apache.spark.SparkNoSuchElementException'],
  [/^\[INVALID_PLAN_INPUT/, 'org.apache.spark.sql.connect.common.InvalidPlanInput'],
  [/^\[UNSUPPORTED_FEATURE\] Gondola/, 'java.lang.UnsupportedOperationException'],
  [
    /^\[(OPERATION_CANCELED|SPARK_JOB_CANCELLED|INVALID_HANDLE|INVALID_CURSOR|FAILED_READ_FILE|MALFORMED_RECORD|TASK_|PYTHON_WORKER|CLUSTER_)/,
    GENERAL,
  ],
  [
    /^\[(USER_RAISED_EXCEPTION|CAST_INVALID_INPUT|DUPLICATED_MAP_KEY|NULL_MAP_KEY|INVALID_INDEX_OF_ZERO|SCALAR_SUBQUERY_TOO_MANY_ROWS)/,
    RUNTIME,
  ],
]

const ofRuns = new WeakSet<object>()

/** Marks what `work` throws as a failure of the run, and so not of the analysis. */
export async function whileRunning<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof Error) ofRuns.add(error)
    throw error
  }
}

function jvmClassOf(error: unknown): string {
  if (!(error instanceof SparkError)) return GENERAL
  return JVM_CLASSES.find(([pattern]) => pattern.test(error.message))?.[1] ?? (ofRuns.has(error) ? RUNTIME : ANALYSIS)
}

/** The message is in the trailers twice, once escaped, and a client takes only 8 KiB of them. */
const TRAILER_CHARACTERS = 400

export function statusOf(error: unknown, session?: Session): StatusObject {
  const jvmClass = jvmClassOf(error)
  const whole =
    jvmClass === PYTHON ? (error as SparkError).detail : error instanceof Error ? error.message : String(error)
  const message = Buffer.from(
    whole.length > TRAILER_CHARACTERS ? `${whole.slice(0, TRAILER_CHARACTERS)}...` : whole,
  ).toString()
  const facts = {
    classes: JSON.stringify([jvmClass]),
    ...(error instanceof SparkError && { errorClass: error.errorClass }),
    ...(session && message !== whole && { errorId: session.rememberError(whole, jvmClass) }),
  }
  const value = encode('google.rpc.ErrorInfo', { reason: jvmClass, domain: 'org.apache.spark', metadata: facts })
  const details = [{ typeUrl: ERROR_INFO_URL, value }]
  const metadata = new Metadata()
  metadata.set(STATUS_TRAILER, encode('google.rpc.Status', { code: status.INTERNAL, message, details }))
  return { code: status.INTERNAL, details: message, metadata }
}
