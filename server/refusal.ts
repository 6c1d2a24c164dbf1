import type { Logger } from 'pino'
import type { RefusalCode } from '../notebook/socket-messages'

/** A request that is turned down. Its message is for the user. Any other error is a fault of the server's own. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message)
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** What to tell the user of any error. The details of a fault go to the log only. */
export function refusalOf(error: unknown, log: Logger): Refusal {
  if (error instanceof Refusal) return error
  log.error({ err: error }, 'request failed')
  return diskFull(error) ?? new Refusal('failed', 'Something went wrong in the server. Its log has the details.')
}

export function diskFull(error: unknown): Refusal | undefined {
  const full = /SQLITE_FULL|disk is full|ENOSPC/.test(messageOf(error))
  return full ? new Refusal('not-saved', "Not saved: the server's disk is full.") : undefined
}
