import type { WholeResult } from './whole-result'

/** The results that tables and cards in the page stand for. */
export class Handles {
  private readonly results = new Map<string, { result: WholeResult; paragraphId?: string }>()
  // Handles are saved with the note, so those of an earlier kernel must never be taken for this one's.
  private readonly prefix = Math.random().toString(36).slice(2, 10)
  private last = 0

  add(result: WholeResult, paragraphId?: string): string {
    const handle = `${this.prefix}-${++this.last}`
    this.results.set(handle, { result, paragraphId })
    return handle
  }

  get(handle: string): WholeResult {
    const found = this.results.get(handle)
    if (!found) throw new Error('This result is no longer in the kernel. Run the paragraph again.')
    return found.result
  }

  free(paragraphId: string): void {
    for (const [handle, owner] of this.results) {
      if (owner.paragraphId !== paragraphId) continue
      owner.result.release()
      this.results.delete(handle)
    }
  }
}
