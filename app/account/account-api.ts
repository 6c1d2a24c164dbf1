import type { User } from '../../notebook/sharing'

export interface AccountState {
  /** The admin has made an account, so everybody signs in with a password. */
  passwords: boolean
  user?: User
}

/** These go over HTTP, because they set cookies or come before there is a socket. With no body, it is a GET. */
export async function callAccount<Body = void>(route: string, body?: object): Promise<Body> {
  const sent = body && { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }
  const response = await fetch(`/api/account${route}`, sent).catch(() => {
    throw new Error('The server cannot be reached. Check that Gondola is running.')
  })
  const reply = await response.json().catch(() => ({ message: `The server answered ${response.status}.` }))
  if (!response.ok) throw new Error(reply.message)
  return reply.body
}

/** Where to go after signing in. Only a place on this server will do. */
export function destination(address: string): string {
  const here = new URL(address)
  const next = here.searchParams.get('next') ?? '/'
  const url = URL.canParse(next, here) ? new URL(next, here) : undefined
  return url?.origin === here.origin ? url.href : `${here.origin}/`
}
