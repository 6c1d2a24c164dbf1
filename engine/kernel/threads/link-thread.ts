// Owns the pipe to the server. It runs no user code, so it can cancel and report while the other threads are busy.
import { writeSync } from 'node:fs'
import { Session } from 'node:inspector'
import { Socket } from 'node:net'
import { createInterface } from 'node:readline'
import { workerData, type MessagePort } from 'node:worker_threads'
import type { FromKernel, ToKernel } from '../../../notebook/kernel-messages'
import { removeScratchFolder } from '../../local/scratch'
import { waitingMessages } from '../../local/threads/waiting-messages'
import type { LinkOrder } from './engine-thread'
import { markSent, type Envelope, type OutboxCounters } from './outbox'

export interface LinkData {
  main: MessagePort
  engine: MessagePort
  counters: OutboxCounters
  scratchFolder: string
}

const SERVER_PIPE = 3
/** How long the main thread gets to end a run by itself before its code is stopped by force. */
const PATIENCE_MS = 120
const RELEASE_MS = 3000

const { main, engine, counters, scratchFolder } = workerData as LinkData
const server = new Socket({ fd: SERVER_PIPE })
const inspector = new Session()
inspector.connectToMainThread()

/** The run or request that the main thread has not answered yet. */
let working: string | undefined
let hasCluster = false
let isEnding = false

function receive(message: ToKernel): void {
  if (message.type === 'cancel') return cancel(message)
  if (message.type === 'cluster') hasCluster = true
  else working = message.type === 'run' ? message.runId : message.id
  main.postMessage(message)
}

function cancel(message: Extract<ToKernel, { type: 'cancel' }>): void {
  const isOpen = working === message.runId
  // The main thread is told first: when the engine fails its job, it must already be able to see why.
  if (isOpen) main.postMessage(message)
  engine.postMessage({ cancel: message.runId } satisfies LinkOrder)
  if (!isOpen) return
  const insist = setInterval(() => {
    forward()
    if (working !== message.runId) return clearInterval(insist)
    // The stop ends whatever runs next. That may be the handler of the cancel, so it is sent again, and it must not be
    // the next run, so there is a message for it to land in.
    inspector.post('Runtime.terminateExecution', () => main.postMessage(message))
    main.postMessage(message)
  }, PATIENCE_MS)
}

/** Writes all that the threads have sent, in the order in which they sent it. */
function forward(first?: Envelope): void {
  const envelopes = [
    ...(first ? [first] : []),
    ...waitingMessages<Envelope>(main),
    ...waitingMessages<Envelope>(engine),
  ]
  if (envelopes.length === 0) return
  const messages: FromKernel[] = []
  let size = 0
  for (const envelope of envelopes.sort((a, b) => a.sequence - b.sequence)) {
    const { message } = envelope
    const last = messages.at(-1)
    size += envelope.size
    if (message.type === 'text' && last?.type === 'text' && last.runId === message.runId) last.text += message.text
    else messages.push(message)
    const answered = message.type === 'done' ? message.runId : message.type === 'reply' ? message.id : undefined
    if (answered === working) working = undefined
  }
  server.write(messages.map((message) => `${JSON.stringify(message)}\n`).join(''), () => markSent(counters, size))
}

/** A plain exit would wait for the main thread, which may be in an endless loop. */
function die(): void {
  removeScratchFolder(scratchFolder)
  process.kill(process.pid, 'SIGKILL')
}

/** The server has gone. A cluster is first told that the session is over, so that it stops its jobs and frees its cache. */
function end(): void {
  if (!hasCluster) return die()
  if (isEnding) return
  isEnding = true
  engine.postMessage('close' satisfies LinkOrder)
  setTimeout(die, RELEASE_MS)
}

main.on('message', forward)
engine.on('message', forward)
engine.on('close', () => {
  if (!isEnding) writeSync(2, 'The engine stopped, most likely because it ran out of memory.\n')
  die()
})
server.on('close', end).on('end', end)
createInterface({ input: server })
  .on('line', (line) => receive(JSON.parse(line) as ToKernel))
  .on('error', end)
