// Zeppelin's routes for running and scheduling.
import { z } from 'zod'
import { formValues } from '../../notebook/form'
import { zeppelinDate, zeppelinResult } from '../../notebook/formats/zeppelin-write'
import { nameOf, type Paragraph } from '../../notebook/note'
import { startRun } from '../notes/running'
import type { Call, NoteCall } from '../operations/operation'
import { runParagraph } from '../operations/paragraphs'
import { perform } from '../operations/perform'
import { Refusal } from '../refusal'
import { paragraphIn } from './paragraph-routes'
import { readJson, route, type Http, type Route } from './route'

const runBody = z.object({ params: formValues.nullish() })

/** Zeppelin sends every field of a job as a string. */
function jobOf({ id, status, startedAt, finishedAt, jobs, outputs }: Paragraph): object {
  const stages = jobs.flatMap((job) => job.stages)
  const done = stages.reduce((sum, stage) => sum + (stage.fraction ?? stage.tasksDone / (stage.taskCount || 1)), 0)
  const progress =
    status === 'RUNNING'
      ? Math.floor((100 * done) / (stages.length || 1))
      : finishedAt && status !== 'PENDING'
        ? 100
        : 0
  const errorMessage = outputs.findLast((output) => output.kind === 'error')?.message
  return {
    id,
    status,
    started: zeppelinDate(startedAt),
    finished: zeppelinDate(finishedAt),
    progress: String(progress),
    errorMessage,
  }
}

async function runNote({ launcher, live, user }: NoteCall, http: Http): Promise<void> {
  const params = (await readJson(http, runBody)).params ?? undefined
  if (live.queue.busy) throw new Refusal('conflict', 'The note is already running.')
  const isolated = http.req.query('isolated') === 'true'
  if (isolated) await live.queue.stop('was stopped for an isolated run')
  const run = startRun(launcher, live, user, { params }).then(async () => {
    await live.queue.drained()
    if (isolated) await live.queue.kernel.stop('was stopped after an isolated run')
  })
  if (http.req.query('blocking') === 'true') await run
}

/** As in Zeppelin, the values stay in the paragraph's forms, which a first run has yet to make. */
async function startParagraph(call: NoteCall, http: Http): Promise<{ ended: Promise<unknown> }> {
  const params = (await readJson(http, runBody)).params ?? {}
  const { id } = paragraphIn(call, http)
  return { ended: runParagraph(call, id, params).then(() => call.live.queue.forms.setValues(id, params)) }
}

async function jobManager({ library, user }: Call, http: Http): Promise<object> {
  const lastResponseUnixTime = Date.now()
  const since = Number(http.req.param('time') ?? 0)
  const notes = (await library.list(user)).filter(
    ({ trashed, running, updatedAt }) => !trashed && (running || updatedAt > since),
  )
  const jobs = []
  for (const { id, path, running, scheduled, updatedAt } of notes) {
    const { paragraphs } = (await library.open(user, id, 'reader')).live.note
    jobs.push({
      noteId: id,
      noteName: nameOf(path),
      noteType: scheduled ? 'cron' : 'normal',
      interpreter: 'ts',
      isRunningJob: running,
      isRemoved: false,
      unixTimeLastRun: paragraphs.reduce((last, { finishedAt = 0 }) => Math.max(last, finishedAt), 0) || updatedAt,
      paragraphs: paragraphs.map((one) => ({ id: one.id, name: one.title || one.id, status: one.status })),
    })
  }
  return { lastResponseUnixTime, jobs }
}

export const jobRoutes: Route[] = [
  route('POST /api/notebook/job/:noteId', 'runner', runNote),

  route('GET /api/notebook/job/:noteId', 'reader', ({ live }) => ({
    id: live.id,
    isRunning: live.queue.busy,
    paragraphs: live.note.paragraphs.map(jobOf),
  })),

  route('DELETE /api/notebook/job/:noteId', 'runner', ({ live }) => live.queue.cancelAll()),

  route(
    'POST /api/notebook/job/:noteId/:paragraphId',
    'runner',
    async (call, http) => void (await startParagraph(call, http)),
  ),

  route('GET /api/notebook/job/:noteId/:paragraphId', 'reader', (call, http) => jobOf(paragraphIn(call, http))),

  route('DELETE /api/notebook/job/:noteId/:paragraphId', 'runner', (call, http) =>
    call.live.queue.cancel(paragraphIn(call, http).id),
  ),

  route('POST /api/notebook/run/:noteId/:paragraphId', 'runner', async (call, http) => {
    await (
      await startParagraph(call, http)
    ).ended
    return zeppelinResult(paragraphIn(call, http))
  }),

  route('POST /api/notebook/cron/:noteId', 'owner', async (call, http) => {
    const { cron, releaseResource } = await readJson(
      http,
      z.object({ cron: z.string(), releaseResource: z.boolean().nullish() }),
    )
    const schedule = { cron, enabled: true, releaseKernel: releaseResource ?? false }
    await perform(call, 'schedule:set', { noteId: call.live.id, schedule })
  }),

  route('GET /api/notebook/cron/:noteId', 'reader', ({ live: { note } }) =>
    note.schedule?.enabled ? { cron: note.schedule.cron, releaseResource: note.schedule.releaseKernel } : {},
  ),

  route('DELETE /api/notebook/cron/:noteId', 'owner', (call) =>
    perform(call, 'schedule:set', { noteId: call.live.id, schedule: null }),
  ),

  route('GET /api/notebook/jobmanager', 'user', jobManager),
  route('GET /api/notebook/jobmanager/:time', 'user', jobManager),
]
