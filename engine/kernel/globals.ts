import { col, expr, F, lit } from '../api/functions'
import type { SparkSession } from '../api/session'
import type { SparkContext } from '../api/spark-context'
import { StructType } from '../api/struct-type'
import { Window } from '../api/window'
import { SaveMode } from '../api/writer'
import { Decimal } from '../plan/public-values'
import { StorageLevel } from '../plan/storage-level'
import type { Kernel } from './kernel'
import { driverOnly, rememberGlobal } from './typescript/addresses'
import { createZ, type ZeppelinContext } from './z'

/** What every paragraph can use without importing it. The editor reads these types too. */
export interface ParagraphGlobals {
  /** The Spark session: `spark.read`, `spark.sql`, `spark.range`, `spark.createDataFrame`. */
  spark: SparkSession
  /** The Spark context, for RDDs, accumulators, broadcasts and jobs. */
  sc: SparkContext
  /** All of Spark's functions, such as `F.sum` and `F.when`. */
  F: typeof F
  /** The column with this name. */
  col: typeof col
  /** A constant column. */
  lit: typeof lit
  /** A column from SQL text. */
  expr: typeof expr
  /** Starts a window, as in `Window.partitionBy('a').orderBy('b')`. */
  Window: typeof Window
  /** The levels for `persist`. */
  StorageLevel: typeof StorageLevel
  /** The modes for `df.write.mode`. */
  SaveMode: typeof SaveMode
  /** Builds a schema, as in `new StructType().add('name', 'string')`. */
  StructType: typeof StructType
  /** An exact decimal number, as in `Decimal.of('12.50')`. */
  Decimal: typeof Decimal
  /** The notebook: tables and forms. */
  z: ZeppelinContext
  /** Blocks for this many milliseconds. It works inside closures too. */
  sleep: (milliseconds: number) => void
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.max(0, milliseconds) || 0)
}

export function installGlobals(kernel: Kernel): void {
  const { spark } = kernel
  const globals: ParagraphGlobals = {
    ...{ spark, sc: spark.sparkContext, z: createZ(kernel), sleep },
    ...{ F, col, lit, expr, Window, StorageLevel, SaveMode, StructType, Decimal },
  }
  Object.assign(globalThis, globals)
  for (const part of [F, col, lit, expr, Window, StructType, globals.z]) driverOnly.add(part)
  rememberGlobal('sleep', sleep)
  rememberGlobal('Decimal', Decimal)
}
