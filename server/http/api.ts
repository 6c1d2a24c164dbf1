import { STATUS_CODES, type RequestListener } from 'node:http'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import type { RefusalCode } from '../../notebook/socket-messages'
import { TooManyAttempts } from '../access/attempts'
import type { Call } from '../operations/operation'
import { authorize, withRight } from '../operations/perform'
import { Refusal, refusalOf } from '../refusal'
import type { Services } from '../services'
import { accountRoutes } from './account-routes'
import { clusterRoutes } from './cluster-routes'
import { fileRoutes } from './file-routes'
import { jobRoutes } from './job-routes'
import { noteRoutes } from './note-routes'
import { paragraphRoutes } from './paragraph-routes'
import { pathPart, type Http, type HttpEnvironment, type Route } from './route'

/** Those with a fixed word where others have `:noteId` come first. */
export const ROUTES: Route[] = [
  ...accountRoutes,
  ...jobRoutes,
  ...fileRoutes,
  ...noteRoutes,
  ...paragraphRoutes,
  ...clusterRoutes,
]

const STATUSES: Record<RefusalCode, number> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  stale: 409,
  limit: 413,
  failed: 500,
  'not-saved': 507,
}

export function statusOf(refusal: Refusal): number {
  return refusal instanceof TooManyAttempts ? 429 : STATUSES[refusal.code]
}

/** Zeppelin's envelope. */
function reply(http: Http, status: number, message: string, body?: unknown): Response {
  const name = status === 500 ? 'error' : STATUS_CODES[status]?.toUpperCase().replaceAll(' ', '_')
  return http.json({ status: name, message, body }, status as 200)
}

async function answer(services: Services, route: Route, http: Http): Promise<unknown> {
  if (route.needs === 'nothing') return route.handle(services, http)
  const { needs, handle } = route
  const noteId = pathPart(http, 'noteId')
  const caller = async (): Promise<Call> => {
    const user = await services.accounts.identify(http.env.incoming.headers)
    if (!user) throw new Refusal('unauthorized', 'Sign in, or send a token as "Authorization: Bearer TOKEN".')
    return { ...services, user }
  }
  http.set('recheck', async () => authorize(await caller(), needs, noteId))
  return withRight(await caller(), needs, noteId, (call) => handle(call, http))
}

export function apiListener(services: Services): RequestListener {
  const app = new Hono<HttpEnvironment>({ strict: false })
  for (const route of ROUTES) {
    app.on(route.method, route.path, async (http) => {
      const body = await answer(services, route, http)
      return body instanceof Response ? body : reply(http, 200, '', body)
    })
  }
  app.notFound((http) => reply(http, 404, 'There is no such route.'))
  app.onError((error, http) => {
    const refusal = refusalOf(error, services.log)
    return reply(http, statusOf(refusal), refusal.message)
  })
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  return (request, response) => {
    response.setHeader('cache-control', 'no-store')
    response.setHeader('cross-origin-resource-policy', 'same-origin')
    response.setHeader('content-security-policy', "default-src 'none'; frame-ancestors 'none'; sandbox allow-downloads")
    return listener(request, response)
  }
}
