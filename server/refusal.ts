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
