import { SparkError } from '../../plan/errors'

export function resultTooLarge(limit: number): SparkError {
  return new SparkError(
    'RESULT_TOO_LARGE',
    `The result takes more than ${(limit / 2 ** 20).toFixed(1)} MiB, which is the most that spark.driver.maxResultSize ` +
      'and the size of the heap allow. Take fewer rows with take or limit, aggregate first, go through them with ' +
      'toLocalIterator, or write them to files.',
  )
}

/** Adds up what an action brings to the driver. */
export class ResultSize {
  private bytes = 0

  constructor(private readonly limit: number) {}

  add(bytes: number): void {
    if ((this.bytes += bytes) > this.limit) throw resultTooLarge(this.limit)
  }
}
