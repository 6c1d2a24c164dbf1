import type { Answer } from '../answers'

/** A process that runs code as a notebook's kernel does. The code leaves its rows in the variable `answer`. */
export interface Peer {
  readonly pid: number
  run(code: string): Promise<void>
  answer(): Promise<Answer>
  close(): Promise<void>
}
