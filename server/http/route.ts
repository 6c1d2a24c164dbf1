import { buffer } from 'node:stream/consumers'
import type { HttpBindings } from '@hono/node-server'
import type { Context } from 'hono'
import type { z } from 'zod'
import type { Role } from '../../notebook/sharing'
import type { Call, NoteCall } from '../operations/operation'
import { parse } from '../operations/perform'
import { Refusal } from '../refusal'
import type { Services } from '../services'

export interface HttpEnvironment {
  Bindings: HttpBindings
  /** `recheck` refuses if the caller has lost the right since the request began. A body can take hours to come or go. */
  Variables: { recheck?: () => Promise<unknown> }
}

export type Http = Context<HttpEnvironment>

/** A handler gives a `Response`, or the `body` of Zeppelin's reply. A role is on the note that `:noteId` names. */
export type Route = { method: 'GET' | 'POST' | 'PUT' | 'DELETE'; path: string } & (
  | { needs: 'nothing'; handle(services: Services, http: Http): unknown }
  | { needs: 'user' | 'admin'; handle(call: Call, http: Http): unknown }
  | { needs: Role; handle(call: NoteCall, http: Http): unknown }
)

type RouteName = `${Route['method']} /${string}`

export function route(name: RouteName, needs: 'nothing', handle: (services: Services, http: Http) => unknown): Route
export function route(name: RouteName, needs: 'user' | 'admin', handle: (call: Call, http: Http) => unknown): Route
export function route(name: RouteName, needs: Role, handle: (call: NoteCall, http: Http) => unknown): Route
export function route(name: RouteName, needs: Route['needs'], handle: Route['handle']): Route {
  const [method, path] = name.split(' ')
  return { method, path, needs, handle } as Route
}

export function pathPart(http: Http, name: string): string {
  return http.req.param(name) ?? ''
}

/** The request's body as it arrives. Past the limit it stops reading, and leaves the connection open for the refusal. */
export async function* bodyOf(http: Http, limit: number): AsyncGenerator<Buffer> {
  const tooLarge = new Refusal('limit', `The request is over the limit of ${limit.toLocaleString('en-US')} bytes.`)
  if (Number(http.req.header('content-length')) > limit) throw tooLarge
  let length = 0
  for await (const chunk of http.env.incoming.iterator({ destroyOnReturn: false })) {
    length += chunk.length
    if (length > limit) throw tooLarge
    yield chunk
  }
  await http.var.recheck?.()
}

export function readBytes(http: Http, limit: number): Promise<Uint8Array> {
  return buffer(bodyOf(http, limit))
}

/** Scripts for Zeppelin often send no content type, or no body at all, so neither is asked for. */
export async function readJson<T>(http: Http, schema: z.ZodType<T>, limit = 1_000_000): Promise<T> {
  return parseJson(new TextDecoder().decode(await readBytes(http, limit)), schema)
}

export function parseJson<T>(text: string, schema: z.ZodType<T>): T {
  let value: unknown
  try {
    value = text.trim() === '' ? {} : JSON.parse(text)
  } catch {
    throw new Refusal('invalid', 'The request is not JSON.')
  }
  return parse(schema, value)
}
