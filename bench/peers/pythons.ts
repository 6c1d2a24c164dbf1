// The peers that are installed with pip, each in an environment of its own.
import os from 'node:os'
import { ensureEnvironment } from '../../engine/python/environment'
import { CLIENT_PACKAGES, SPARK_PACKAGES, SPARK_VERSION } from '../../engine/python/pins'
import manifest from '../../package.json'
import { progress } from '../benchmark'

const DUCKDB_VERSION = manifest.dependencies['@duckdb/node-bindings'].replace(/-.*/, '')

const ENVIRONMENTS = {
  spark: { name: `spark-${SPARK_VERSION}`, packages: SPARK_PACKAGES },
  sail: { name: 'bench-sail', packages: [...CLIENT_PACKAGES, 'pysail==0.7.2'] },
  duckdb: { name: 'bench-duckdb', packages: [`duckdb==${DUCKDB_VERSION}`] },
  // The extension has the text of the queries, and loads only into the DuckDB of its own version.
  tpch: { name: 'bench-tpch', packages: ['tpchgen-cli==4.0.0', 'duckdb==1.5.5', 'duckdb-extension-tpch==1.5.5'] },
  jupyter: { name: 'bench-jupyter', packages: ['jupyterlab==4.6.6', 'ipykernel==7.4.0'] },
}

export function pythonOf(name: keyof typeof ENVIRONMENTS): Promise<string> {
  return ensureEnvironment({ ...ENVIRONMENTS[name], onProgress: progress })
}

export type PythonPeer = 'spark' | 'sail' | 'duckdb'

const CORES = os.availableParallelism()

/** The code that starts each. Spark's default of 200 shuffle partitions is for a cluster, and its 1 GB heap is tight. */
export function startOf(peer: PythonPeer, heap = '2g'): string {
  if (peer === 'duckdb')
    return 'import duckdb\nduckdb.sql("set enable_progress_bar = false; set parquet_metadata_cache = true")'
  const imports = 'from pyspark.sql import SparkSession, functions as F\n'
  if (peer === 'sail') {
    return `${imports}from pysail.spark import SparkConnectServer
server = SparkConnectServer("127.0.0.1", 0)
server.start()
spark = SparkSession.builder.remote(f"sc://127.0.0.1:{server.listening_address[1]}").getOrCreate()`
  }
  return `${imports}spark = (SparkSession.builder.master("local[${CORES}]").config("spark.driver.memory", "${heap}")
  .config("spark.sql.shuffle.partitions", ${CORES * 2}).config("spark.ui.enabled", "false")
  .config("spark.ui.showConsoleProgress", "false").getOrCreate())
sc = spark.sparkContext`
}

export function variablesFor(python: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    SPARK_HOME: undefined,
    SPARK_LOCAL_IP: '127.0.0.1',
    PYSPARK_PYTHON: python,
    RUST_LOG: 'error',
  }
}
