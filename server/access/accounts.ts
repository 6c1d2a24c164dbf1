import { randomUUID } from 'node:crypto'
import { parse as parseCookies, serialize as serializeCookie } from 'hono/utils/cookie'
import type { NewAccount, User } from '../../notebook/sharing'
import { Refusal } from '../refusal'
import type { Settings } from '../settings'
import type { Database } from '../storage/database'
import { Attempts } from './attempts'
import type { Passwords } from './passwords'
import { issueToken, LIFETIMES, liveToken, type TokenKind } from './tokens'

/** Wrong passwords in ten minutes. All who come through one proxy share its address, so that gets more. */
const MOST_GUESSES = { account: 10, address: 100 }

export interface Credentials {
  authorization?: string
  cookie?: string
}

function userOf({ id, name, email, admin }: User): User {
  return { id, name, email: email || undefined, admin }
}

/**
 * Who is who. The first user is the admin, and gets in by the printed link until the admin makes an account.
 * From then on everybody signs in with a password.
 */
export class Accounts {
  readonly #db: Database
  readonly #settings: Settings
  readonly #attempts = new Attempts()
  #passwords: Promise<Passwords> | undefined

  private constructor(
    db: Database,
    settings: Settings,
    readonly adminId: string,
    public hasPasswords: boolean,
    public userCount: number,
  ) {
    this.#db = db
    this.#settings = settings
  }

  static async open(db: Database, settings: Settings): Promise<Accounts> {
    const admin =
      (await db.user.findFirst({ where: { admin: true } })) ??
      (await db.user.create({ data: { id: randomUUID(), name: 'Admin', email: '', admin: true } }))
    return new Accounts(db, settings, admin.id, admin.email !== '', await db.user.count())
  }

  /** A new token for the printed link. The last start's stops working. */
  async startToken(): Promise<string | undefined> {
    await this.#db.token.deleteMany({ where: { OR: [{ kind: 'start' }, { expiresAt: { lt: new Date() } }] } })
    return this.hasPasswords ? undefined : (await issueToken(this.#db, 'start', this.adminId)).secret
  }

  /** The `Set-Cookie` header that the printed link's token is worth. */
  async cookieForToken(secret: string): Promise<string | undefined> {
    const user = await this.#holderOf(secret, ['start'])
    if (!user) return undefined
    const { secret: value } = await issueToken(this.#db, 'browser', user.id)
    const secure = this.#settings.publicUrl?.protocol === 'https:'
    const maxAge = LIFETIMES.browser / 1000
    return serializeCookie(this.#cookieName, value, { httpOnly: true, sameSite: 'Lax', path: '/', secure, maxAge })
  }

  async identify({ authorization, cookie = '' }: Credentials): Promise<User | undefined> {
    const bearer = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1]
    if (bearer) return this.#holderOf(bearer, ['start', 'api'])
    if (!cookie.includes(this.#cookieName)) return undefined
    if (!this.hasPasswords) return this.#holderOf(parseCookies(cookie)[this.#cookieName] ?? '', ['browser'])
    const id = await (await this.#openPasswords()).userIdOf(cookie)
    return id === undefined ? undefined : this.find(id)
  }

  async find(id: string): Promise<User | undefined> {
    const row = await this.#db.user.findUnique({ where: { id } })
    return row ? userOf(row) : undefined
  }

  async list(): Promise<User[]> {
    return (await this.#db.user.findMany({ orderBy: { createdAt: 'asc' } })).map(userOf)
  }

  /** Gives the admin a name and a password. The admin keeps all notes, and the printed link stops working. */
  async setUp({ name, email, password }: NewAccount): Promise<void> {
    const credential = await (await import('./passwords')).credentialOf(this.adminId, password)
    await this.#db.$transaction(async (tx) => {
      const { count } = await tx.user.updateMany({ where: { id: this.adminId, email: '' }, data: { name, email } })
      if (count === 0) throw new Refusal('conflict', 'You already have an account.')
      await tx.account.create({ data: credential })
      await tx.token.deleteMany({ where: { kind: { in: ['start', 'browser'] } } })
    })
    this.hasPasswords = true
  }

  async isInvited(invitation: string): Promise<boolean> {
    return (await this.#holderOf(invitation, ['invitation'])) !== undefined
  }

  async join(invitation: string, { name, email, password }: NewAccount): Promise<void> {
    const spent = new Refusal('not-found', 'This invitation has been used or has expired. Ask the admin for a new one.')
    if (!(await this.isInvited(invitation))) throw spent
    const id = randomUUID()
    const credential = await (await import('./passwords')).credentialOf(id, password)
    await this.#db.$transaction(async (tx) => {
      if ((await tx.token.deleteMany({ where: liveToken(invitation, ['invitation']) })).count === 0) throw spent
      if (await tx.user.findUnique({ where: { email } }))
        throw new Refusal('conflict', `${email} already has an account.`)
      await tx.user.create({ data: { id, name, email } })
      await tx.account.create({ data: credential })
    })
    this.userCount++
  }

  /** Gives the `Set-Cookie` headers of the new session. */
  signIn(email: string, password: string, address: string): Promise<string[]> {
    const account = email.trim().toLowerCase()
    return this.#guess(account, address, 'The email or the password is wrong.', (all) => all.signIn(account, password))
  }

  /** Also ends the user's other sessions. */
  changePassword(
    user: User,
    cookie: string,
    change: { current: string; next: string },
    address: string,
  ): Promise<string[]> {
    const attempt = (all: Passwords): Promise<string[] | undefined> => all.change(cookie, change.current, change.next)
    return this.#guess(user.email ?? '', address, 'The current password is wrong.', attempt)
  }

  async signOut(cookie: string): Promise<string[]> {
    if (this.hasPasswords) return (await (await this.#openPasswords()).signOut(cookie)) ?? []
    await this.#db.token.deleteMany({ where: liveToken(parseCookies(cookie)[this.#cookieName] ?? '', ['browser']) })
    return [serializeCookie(this.#cookieName, '', { path: '/', maxAge: 0 })]
  }

  /** The user's notes must have gone to someone else first. */
  async remove(id: string): Promise<void> {
    this.userCount -= (await this.#db.user.deleteMany({ where: { id, admin: false } })).count
  }

  /** Cookies do not tell ports apart, so each store's has a name of its own. */
  get #cookieName(): string {
    return `gondola-${this.adminId.slice(0, 8)}`
  }

  async #guess(
    account: string,
    address: string,
    refusal: string,
    attempt: (passwords: Passwords) => Promise<string[] | undefined>,
  ): Promise<string[]> {
    this.#attempts.count(`address ${address}`, MOST_GUESSES.address)
    this.#attempts.count(`account ${account}`, MOST_GUESSES.account)
    const cookies = await attempt(await this.#openPasswords())
    if (!cookies) throw new Refusal('unauthorized', refusal)
    this.#attempts.forgive(`address ${address}`)
    this.#attempts.forgive(`account ${account}`)
    return cookies
  }

  async #holderOf(secret: string, kinds: TokenKind[]): Promise<User | undefined> {
    const token = await this.#db.token.findFirst({ where: liveToken(secret, kinds), include: { user: true } })
    return token ? userOf(token.user) : undefined
  }

  /** Someone who works alone never pays for loading it. */
  #openPasswords(): Promise<Passwords> {
    const open = async (): Promise<Passwords> =>
      (await import('./passwords')).openPasswords(this.#db, this.#settings, this.#cookieName)
    return (this.#passwords ??= open())
  }
}
