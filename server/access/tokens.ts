import { createHash, randomBytes, randomUUID } from 'node:crypto'
import type { Database } from '../storage/database'

const DAY = 86_400_000

/** Milliseconds that each kind lasts. The printed link's token lasts until the server starts again. */
export const LIFETIMES = { start: undefined, browser: 365 * DAY, api: undefined, invitation: 7 * DAY }
export type TokenKind = keyof typeof LIFETIMES

export interface Issued {
  id: string
  secret: string
  createdAt: number
  expiresAt?: number
}

export function newSecret(): string {
  return randomBytes(24).toString('hex')
}

/** A secret is random and long, so a fast hash is enough. */
export function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex')
}

export async function issueToken(db: Database, kind: TokenKind, userId: string, name = ''): Promise<Issued> {
  const [id, secret, createdAt, lifetime] = [randomUUID(), newSecret(), new Date(), LIFETIMES[kind]]
  const expiresAt = lifetime === undefined ? undefined : new Date(createdAt.getTime() + lifetime)
  await db.token.createMany({ data: { id, hash: hashOf(secret), kind, name, userId, createdAt, expiresAt } })
  return { id, secret, createdAt: createdAt.getTime(), expiresAt: expiresAt?.getTime() }
}

/** The filter that finds the secret's token, if it is of one of these kinds and has not expired. */
export function liveToken(secret: string, kinds: TokenKind[]): { hash: string; kind: { in: TokenKind[] } } & Unexpired {
  return { hash: hashOf(secret), kind: { in: kinds }, ...unexpired() }
}

type Unexpired = { OR: [{ expiresAt: null }, { expiresAt: { gt: Date } }] }

export function unexpired(): Unexpired {
  return { OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] }
}
