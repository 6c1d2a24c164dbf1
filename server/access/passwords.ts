// All that is left to better-auth: password hashes, sessions and their cookies.
import { randomUUID } from 'node:crypto'
import { prismaAdapter } from 'better-auth/adapters/prisma'
import { hashPassword } from 'better-auth/crypto'
import { betterAuth } from 'better-auth/minimal'
import { LONGEST_PASSWORD, SHORTEST_PASSWORD } from '../../notebook/sharing'
import type { Prisma } from '../../prisma/generated/client'
import type { Settings } from '../settings'
import type { Database } from '../storage/database'
import { homeSecret } from './home-secret'

const SESSION_SECONDS = 30 * 86_400

/** Each gives the `Set-Cookie` headers to send, or nothing when the password is wrong. */
export interface Passwords {
  userIdOf(cookie: string): Promise<string | undefined>
  signIn(email: string, password: string): Promise<string[] | undefined>
  signOut(cookie: string): Promise<string[] | undefined>
  change(cookie: string, currentPassword: string, newPassword: string): Promise<string[] | undefined>
}

/** Its routes are never mounted: Gondola's own routes call it, after their checks. */
export function openPasswords(db: Database, { home, publicUrl }: Settings, cookiePrefix: string): Passwords {
  const { api } = betterAuth({
    database: prismaAdapter(db, { provider: 'sqlite' }),
    secret: homeSecret(home),
    baseURL: publicUrl?.origin ?? 'http://localhost',
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: SHORTEST_PASSWORD,
      maxPasswordLength: LONGEST_PASSWORD,
    },
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    advanced: { cookiePrefix, useSecureCookies: publicUrl?.protocol === 'https:' },
    telemetry: { enabled: false },
    logger: { disabled: true },
  })
  const from = (cookie: string) => ({ headers: new Headers({ cookie }), asResponse: true }) as const
  const cookiesOf = (response: Response): string[] | undefined =>
    response.ok ? response.headers.getSetCookie() : undefined
  return {
    userIdOf: async (cookie) => (await api.getSession({ headers: new Headers({ cookie }) }))?.user.id,
    signIn: async (email, password) =>
      cookiesOf(await api.signInEmail({ body: { email, password }, asResponse: true })),
    signOut: async (cookie) => cookiesOf(await api.signOut(from(cookie))),
    change: async (cookie, currentPassword, newPassword) =>
      cookiesOf(
        await api.changePassword({
          body: { currentPassword, newPassword, revokeOtherSessions: true },
          ...from(cookie),
        }),
      ),
  }
}

/** The row in which better-auth looks for a user's password. */
export async function credentialOf(userId: string, password: string): Promise<Prisma.AccountCreateManyInput> {
  return {
    id: randomUUID(),
    userId,
    accountId: userId,
    providerId: 'credential',
    password: await hashPassword(password),
  }
}
