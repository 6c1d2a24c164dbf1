import { toast } from 'sonner'

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Lets work go on in the background, and tells the user if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => toast.error(messageOf(error)))
}
