import { setTimeout as sleep } from 'node:timers/promises'
import { io, type Socket } from 'socket.io-client'
import * as Y from 'yjs'
import { isBusy, type Note, type Paragraph } from '../../notebook/note'
import { reduceNote } from '../../notebook/note-state'
import { outputText } from '../../notebook/output-text'
import type { Replies, Reply, Request, RequestName } from '../../notebook/socket-messages'

/** Waits for a condition, with time enough for a loaded machine. */
export async function until<T>(condition: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const end = Date.now() + 50_000; Date.now() < end; await sleep(15)) {
    const value = await condition()
    if (value) return value
  }
  throw new Error(`Waited in vain for ${condition}`)
}

export function textOf({ outputs }: Pick<Paragraph, 'outputs'>): string {
  return outputs.map(outputText).join('')
}

/** Talks to a server as a browser or a script does. */
export class TestClient {
  /** Every event that the server has sent. */
  readonly received: [string, unknown][] = []
  #socket: Socket | undefined

  constructor(
    readonly origin: string,
    readonly headers: Record<string, string>,
    readonly link?: string,
  ) {}

  get socket(): Socket {
    const options = { extraHeaders: this.headers, auth: { link: this.link }, transports: ['websocket'] }
    this.#socket ??= io(this.origin, { ...options, reconnection: false, forceNew: true }).onAny((name, message) =>
      this.received.push([name, message]),
    )
    return this.#socket
  }

  /** Posts to an account route that starts a session. */
  async sessionCookie(route: string, body: object): Promise<string> {
    const response = await this.fetch('POST', `/api/account/${route}`, body)
    if (!response.ok) throw new Error((await response.json()).message)
    return response.headers.getSetCookie()[0].split(';')[0]
  }

  /** A socket that is turned away, or cut off, counts as unauthorized. */
  attempt(name: string, request: unknown): Promise<Reply<unknown>> {
    const { socket } = this
    return new Promise((resolve) => {
      const settle = (reply: Reply<unknown>): void => {
        socket.off('connect_error', refused).off('disconnect', refused)
        resolve(reply)
      }
      const refused = (reason: unknown): void => settle({ ok: false, code: 'unauthorized', message: String(reason) })
      if (!socket.active) return refused('disconnected')
      socket.on('connect_error', refused).on('disconnect', refused).emit(name, request, settle)
    })
  }

  async ask<Name extends RequestName>(name: Name, request: Request<Name>): Promise<Replies[Name]> {
    const reply = await this.attempt(name, request)
    if (!reply.ok) throw new Error(`${reply.code}: ${reply.message}`)
    return reply.value as Replies[Name]
  }

  fetch(method: string, route: string, body?: unknown): Promise<Response> {
    const sent =
      body === undefined || typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body)
    return fetch(this.origin + route, { method, headers: this.headers, body: sent as BodyInit, redirect: 'manual' })
  }

  /** The `body` of a reply under /api/notebook. */
  async rest<Body>(method: string, route: string, body?: unknown): Promise<Body> {
    const reply = await (await this.fetch(method, `/api/notebook${route}`, body)).json()
    if (reply.status !== 'OK') throw new Error(`${reply.status}: ${reply.message}`)
    return reply.body
  }

  async createNote(...texts: string[]): Promise<TestNote> {
    return this.open(await this.rest<string>('POST', '', { paragraphs: texts.map((text) => ({ text })) }))
  }

  async open(noteId: string): Promise<TestNote> {
    const { note, text } = await this.ask('note:open', { noteId })
    return new TestNote(this, note, text)
  }

  close(): void {
    this.#socket?.close()
  }
}

/** An open note, kept up to date from the server's events as a page does. */
export class TestNote {
  readonly doc = new Y.Doc()

  constructor(
    readonly client: TestClient,
    public note: Note,
    text?: Uint8Array,
  ) {
    if (text) Y.applyUpdate(this.doc, text)
    client.socket.on('note:events', ({ noteId, events }) => {
      if (noteId === note.id) for (const event of events) this.note = reduceNote(this.note, event)
    })
    client.socket.on('text:update', ({ noteId, update }) => noteId === note.id && Y.applyUpdate(this.doc, update))
  }

  get ref(): { noteId: string } {
    return { noteId: this.note.id }
  }

  at(index: number): { noteId: string; paragraphId: string } {
    return { ...this.ref, paragraphId: this.note.paragraphs[index].id }
  }

  text(index: number): Y.Text {
    return this.doc.getText(this.at(index).paragraphId)
  }

  /** Adds to the end of a paragraph, here only, and gives the update. */
  typeOffline(index: number, text: string): Uint8Array {
    let made: Uint8Array = new Uint8Array()
    this.doc.once('update', (update) => (made = update))
    this.text(index).insert(this.text(index).length, text)
    return made
  }

  type(index: number, text: string): Promise<void> {
    return this.client.ask('text:update', { ...this.ref, update: this.typeOffline(index, text) })
  }

  async run(index: number): Promise<Paragraph> {
    await this.client.ask('paragraph:run', this.at(index))
    await until(() => !isBusy(this.note.paragraphs[index]))
    return this.note.paragraphs[index]
  }

  async runAll(): Promise<Paragraph[]> {
    await this.client.ask('note:run', this.ref)
    return this.settled()
  }

  async settled(): Promise<Paragraph[]> {
    await until(() => !this.note.paragraphs.some(isBusy))
    return this.note.paragraphs
  }

  /** Starts a paragraph, and waits until it has printed something. */
  async startUntilPrinted(index: number): Promise<void> {
    await this.client.ask('paragraph:run', this.at(index))
    await until(
      () => this.note.paragraphs[index].status === 'RUNNING' && this.note.paragraphs[index].outputs.length > 0,
    )
  }
}
