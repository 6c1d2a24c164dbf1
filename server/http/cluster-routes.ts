import { z } from 'zod'
import { clusterAddress } from '../../notebook/cluster'
import { perform } from '../operations/perform'
import { pathPart, readJson, route, type Route } from './route'

export const clusterRoutes: Route[] = [
  route('GET /api/clusters', 'user', async (call) =>
    (await perform(call, 'clusters:list', {})).map(({ details, ...cluster }) => ({ ...cluster, ...details })),
  ),

  route('POST /api/clusters', 'admin', async (call, http) =>
    perform(call, 'cluster:save', await readJson(http, clusterAddress.extend({ name: z.string() }))),
  ),

  route('PUT /api/clusters/:name', 'admin', async (call, http) => {
    const previous = pathPart(http, 'name')
    const { url } = call.clusters.require(previous)
    const body = await readJson(http, clusterAddress.extend({ name: z.string() }).partial())
    return perform(call, 'cluster:save', { name: previous, url, ...body, previous })
  }),

  route('DELETE /api/clusters/:name', 'admin', (call, http) =>
    perform(call, 'cluster:remove', { name: pathPart(http, 'name') }),
  ),

  route('POST /api/clusters/:name/test', 'admin', (call, http) =>
    perform(call, 'cluster:test', { name: pathPart(http, 'name') }),
  ),

  route('GET /api/notebook/:noteId/engine', 'reader', ({ live: { note, queue } }) => ({
    engine: note.engine ?? null,
    kernel: queue.kernel.status,
    cluster: queue.kernel.cluster,
  })),

  route('PUT /api/notebook/:noteId/engine', 'writer', async (call, http) => {
    const { engine } = await readJson(http, z.object({ engine: z.string().nullable() }))
    return perform(call, 'engine:set', { noteId: call.live.id, engine })
  }),
]
