import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads'
import type { EngineOptions } from '../../local/local-backend'
import { createLine, type Line } from '../../local/threads/calls'
import type { EngineThreadData } from './engine-thread'
import type { OutboxCounters } from './outbox'

/** Plans may nest a thousand deep. */
const STACK_MB = 64

/** `scripts` is the folder of the built threads. Gives the line for calls, and the port that the outputs come from. */
export function startEngine(
  scripts: URL,
  counters: OutboxCounters,
  given: Omit<EngineOptions, 'taskEntry'>,
): { line: Line; outputs: MessagePort; worker: Worker } {
  const [line, far] = createLine()
  const { port1: outputs, port2: link } = new MessageChannel()
  const options = { ...given, taskEntry: new URL('task-thread.js', scripts).href }
  const workerData: EngineThreadData = { line: far, link, counters, options }
  const resourceLimits = { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: given.memoryMb && given.memoryMb / 2 }
  const worker = new Worker(new URL('engine-thread.js', scripts), {
    workerData,
    transferList: [far.port, link],
    resourceLimits,
  })
  return { line, outputs, worker }
}
