// Calls from a thread that waits (the main thread, a task thread) to the engine thread, which never does.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import { packError, unpackError, type PackedError } from './packed-error'

/** One end of a line between two threads. `bell` counts the messages sent to the end that waits. */
export interface Line {
  port: MessagePort
  bell: Int32Array
}

type Message =
  | { id: number; method: string; args: unknown[] }
  | { id: number; value?: unknown; error?: PackedError; method?: undefined }

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any function is a method, whatever it takes
export type Methods<T> = { [Name in keyof T]: (...args: any[]) => unknown }

/** The id of a call that wants no answer. */
const NOTICE = 0

export function createLine(): [Line, Line] {
  const { port1, port2 } = new MessageChannel()
  const bell = new Int32Array(new SharedArrayBuffer(4))
  return [
    { port: port1, bell },
    { port: port2, bell },
  ]
}

/** Calls the methods of the other end, and answers its calls with `own`. */
export class Peer<Remote extends Methods<Remote>> {
  private lastId = NOTICE
  private readonly waiting = new Map<number, (message: Message) => void>()

  constructor(
    private readonly line: Line,
    private readonly own: object,
  ) {
    line.port.on('message', (message: Message) => this.receive(message))
  }

  /** Blocks this thread until the answer comes. Meanwhile it answers the other end's calls. */
  callAndWait<Name extends keyof Remote & string>(
    method: Name,
    ...args: Parameters<Remote[Name]>
  ): Awaited<ReturnType<Remote[Name]>> {
    const { port, bell } = this.line
    const id = ++this.lastId
    port.postMessage({ id, method, args })
    for (;;) {
      const rung = Atomics.load(bell, 0)
      const message = receiveMessageOnPort(port)?.message as Message | undefined
      if (!message) Atomics.wait(bell, 0, rung)
      else if (message.method === undefined && message.id === id) return outcomeOf(message) as never
      else this.receive(message)
    }
  }

  call<Name extends keyof Remote & string>(
    method: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    const id = ++this.lastId
    return new Promise<Message>((resolve) => {
      this.send({ id, method, args })
      this.waiting.set(id, resolve)
    }).then(outcomeOf) as never
  }

  notify<Name extends keyof Remote & string>(method: Name, ...args: Parameters<Remote[Name]>): void {
    this.send({ id: NOTICE, method, args })
  }

  /** Fails every call that is still open, because the other end is gone. */
  close(reason: Error): void {
    for (const [id, settle] of this.waiting) settle({ id, error: packError(reason) })
    this.waiting.clear()
    this.line.port.close()
  }

  private send(message: Message): void {
    this.line.port.postMessage(message)
    Atomics.add(this.line.bell, 0, 1)
    Atomics.notify(this.line.bell, 0)
  }

  private receive(message: Message): void {
    const { id } = message
    if (message.method === undefined) {
      // No one waits for the answer to a call that was cancelled.
      this.waiting.get(id)?.(message)
      this.waiting.delete(id)
      return
    }
    const fail = (error: unknown) => id !== NOTICE && this.send({ id, error: packError(error) })
    const succeed = (value: unknown) => id !== NOTICE && this.send({ id, value })
    try {
      const result = (this.own as Record<string, (...args: unknown[]) => unknown>)[message.method](...message.args)
      if (result instanceof Promise) result.then(succeed).catch(fail)
      else succeed(result)
    } catch (error) {
      fail(error)
    }
  }
}

function outcomeOf(message: Message): unknown {
  if (message.method !== undefined) return undefined
  if (message.error) throw unpackError(message.error)
  return message.value
}
