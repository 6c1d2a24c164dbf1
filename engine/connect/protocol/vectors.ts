/** Spark ML's vector, which travels as a user-defined type over a struct with one more field than the engine's. */
import { field, structOf, TINYINT, VECTOR } from '../../plan/types'
import type { Value } from '../../plan/value'

export const VECTOR_CLASSES = {
  jvmClass: 'org.apache.spark.ml.linalg.VectorUDT',
  pythonClass: 'pyspark.ml.linalg.VectorUDT',
}
export const STORED_VECTOR = structOf([field('type', TINYINT, false), ...VECTOR.fields])

const [SPARSE, DENSE] = [0, 1]

export function storeVector([size, indices, values]: readonly Value[]): Value[] {
  return indices === null ? [DENSE, null, null, values] : [SPARSE, size, indices, values]
}

export function restoreVector([, size, indices, values]: readonly Value[]): Value[] {
  return [size ?? (values as Value[]).length, indices, values]
}
