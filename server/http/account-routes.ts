import { z } from 'zod'
import { newAccount, newPassword } from '../../notebook/sharing'
import { version } from '../installation'
import { Refusal } from '../refusal'
import type { Services } from '../services'
import { readJson, route, type Http, type Route } from './route'

const LARGEST_BODY = 10_000
const text = z.string().max(1000)

const addressOf = (http: Http): string => http.env.incoming.socket.remoteAddress ?? ''
const cookieOf = (http: Http): string => http.req.header('cookie') ?? ''

function setCookies(http: Http, cookies: string[]): void {
  for (const cookie of cookies) http.header('set-cookie', cookie, { append: true })
}

async function signIn(
  { accounts, log }: Services,
  http: Http,
  { email, password }: { email: string; password: string },
): Promise<void> {
  const address = addressOf(http)
  try {
    setCookies(http, await accounts.signIn(email, password, address))
  } catch (error) {
    log.warn({ address }, 'sign-in refused')
    throw error
  }
}

export const accountRoutes: Route[] = [
  route('GET /api/health', 'nothing', async ({ db, library }) => {
    await db.user.count()
    const fault = library.inUse.find(({ saver }) => saver.fault)?.saver.fault
    if (fault) throw new Refusal('not-saved', fault)
    return { version }
  }),

  route('GET /api/account', 'nothing', async ({ accounts }, http) => ({
    passwords: accounts.hasPasswords,
    user: await accounts.identify(http.env.incoming.headers),
  })),

  route('POST /api/account/sign-in', 'nothing', async (services, http) =>
    signIn(services, http, await readJson(http, z.object({ email: text, password: text }), LARGEST_BODY)),
  ),

  route('POST /api/account/invitation', 'nothing', async ({ accounts }, http) => {
    const { invitation } = await readJson(http, z.object({ invitation: text }), LARGEST_BODY)
    return { valid: await accounts.isInvited(invitation) }
  }),

  route('POST /api/account/join', 'nothing', async (services, http) => {
    const { accounts, library, log } = services
    const { invitation, ...account } = await readJson(http, newAccount.extend({ invitation: text }), LARGEST_BODY)
    await accounts.join(invitation, account)
    log.info('user joined')
    // The kernels that ran for one user alone have no sandbox.
    if (accounts.userCount === 2) {
      await Promise.all(
        library.inUse.map(({ queue }) =>
          queue.stop('was stopped, to be isolated now that there are two accounts', false),
        ),
      )
    }
    await signIn(services, http, account)
  }),

  route('POST /api/account/set-up', 'admin', async (call, http) => {
    const account = await readJson(http, newAccount, LARGEST_BODY)
    await call.accounts.setUp(account)
    await signIn(call, http, account)
    await call.recheckRights()
  }),

  route('POST /api/account/password', 'user', async ({ accounts, user, recheckRights }, http) => {
    const change = await readJson(http, z.object({ current: text, next: newPassword }), LARGEST_BODY)
    setCookies(http, await accounts.changePassword(user, cookieOf(http), change, addressOf(http)))
    await recheckRights()
  }),

  route('POST /api/account/sign-out', 'user', async ({ accounts, recheckRights }, http) => {
    setCookies(http, await accounts.signOut(cookieOf(http)))
    await recheckRights()
  }),
]
