import { DataFrame } from '../api/dataframe'
import { RDD } from '../api/rdd'
import { display, tableOf } from './display'
import type { Kernel } from './kernel'

/** The notebook, as a paragraph sees it. */
export interface ZeppelinContext {
  /** Runs a DataFrame, an RDD or an array of rows, and shows it as a table that can be sorted, charted and downloaded. */
  show(value: unknown): void
}

export function createZ(kernel: Kernel): ZeppelinContext {
  return {
    show(value) {
      const isRows = Array.isArray(value) && value.length > 0
      const frame = value instanceof RDD ? value.toDF() : isRows ? kernel.spark.createDataFrame(value) : value
      if (frame instanceof DataFrame) kernel.emit(tableOf(frame, kernel))
      else display(value, kernel)
    },
  }
}
