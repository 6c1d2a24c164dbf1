import { setTimeout } from 'node:timers/promises'
import type { z } from 'zod'
import type { Role } from '../../notebook/sharing'
import { requests, type Replies, type Request } from '../../notebook/socket-messages'
import { QUICK_RUN } from '../notes/live-note'
import { Refusal } from '../refusal'
import { clusterOperations } from './clusters'
import { fileOperations } from './files'
import { historyOperations } from './history'
import { noteOperations } from './notes'
import type { Call, NoteCall, Operations, UserRequestName } from './operation'
import { paragraphOperations } from './paragraphs'
import { resultOperations } from './results'
import { sharingOperations } from './sharing'
import { userOperations } from './users'

type Need = Role | 'user' | 'admin'

const operations: Operations = {
  ...noteOperations,
  ...paragraphOperations,
  ...resultOperations,
  ...historyOperations,
  ...fileOperations,
  ...sharingOperations,
  ...userOperations,
  ...clusterOperations,
}

export function parse<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data
  const [{ path, message }] = parsed.error.issues
  // A message that is a whole sentence was written for the user.
  throw new Refusal('invalid', message.endsWith('.') ? message : `${path.join('.') || 'The request'}: ${message}.`)
}

/** Refuses, or gives the call, with its note if the need is a role. */
export async function authorize(call: Call, needs: Need, noteId: string): Promise<NoteCall> {
  if (needs === 'admin' && !call.user.admin) throw new Refusal('forbidden', 'Only the admin may do this.')
  if (needs === 'admin' || needs === 'user') return call as NoteCall
  return { ...call, ...(await call.library.open(call.user, noteId, needs)) }
}

/**
 * Does the work if the user has the right. Sockets and REST both come through here.
 * What the work changes in the note is committed before it counts as done.
 */
export async function withRight<T>(
  call: Call,
  needs: Need,
  noteId: string,
  work: (call: NoteCall) => T | Promise<T>,
): Promise<T> {
  const allowed = await authorize(call, needs, noteId)
  const result = await work(allowed)
  if (needs === 'admin' || needs === 'user' || needs === 'reader') return result
  const { live } = allowed
  // A commit holds up the server, so a quick paragraph gets the time to send its result first.
  if (needs === 'runner' && live.queue.busy) await setTimeout(QUICK_RUN)
  live.flush()
  const saved = live.saver.save()
  // Running and cancelling must go on working when the disk is full. The watchers are told of the fault.
  await (needs === 'runner' ? saved.catch(() => {}) : saved)
  return result
}

export function perform<Name extends UserRequestName>(
  call: Call,
  name: Name,
  request: Request<Name>,
): Promise<Replies[Name]>
export function perform(call: Call, name: UserRequestName, request: unknown): Promise<unknown>
export async function perform(call: Call, name: UserRequestName, request: unknown): Promise<unknown> {
  const parsed = parse<object>(requests[name], request)
  const { needs, run } = operations[name] as { needs: Need; run(call: NoteCall, request: object): unknown }
  return withRight(call, needs, 'noteId' in parsed ? String(parsed.noteId) : '', (allowed) => run(allowed, parsed))
}
