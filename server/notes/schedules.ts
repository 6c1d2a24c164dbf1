import { Cron, type CronOptions } from 'croner'
import type { Logger } from 'pino'
import type { Note, Schedule } from '../../notebook/note'
import type { ScheduledRun } from '../../notebook/socket-messages'
import type { Accounts } from '../access/accounts'
import type { Launcher } from '../kernel/launcher'
import { messageOf, Refusal } from '../refusal'
import type { Database } from '../storage/database'
import type { Library } from './library'
import { startRun } from './running'

const KEPT_RUNS = 50

type Result = Pick<ScheduledRun, 'outcome' | 'message'>

interface Parts {
  db: Database
  library: Library
  accounts: Accounts
  launcher: Launcher
  log: Logger
}

/** With six or seven fields it is Quartz's: seconds come first, and Sunday is 1. */
function optionsFor(cron: string): CronOptions {
  const fields = cron.trim().split(/\s+/).length
  if (fields < 5 || fields > 7) {
    throw new Refusal(
      'invalid',
      `"${cron}" is not a schedule. It takes five fields, as in 0 7 * * 1-5, or Quartz's six or seven.`,
    )
  }
  return { alternativeWeekdays: fields > 5, sloppyRanges: true, unref: true }
}

/** In the server's time zone. */
export function nextRunOf(cron: string, after = new Date()): Date {
  let next: Date | null
  try {
    next = new Cron(cron.trim(), optionsFor(cron)).nextRun(after)
  } catch (error) {
    if (error instanceof Refusal) throw error
    throw new Refusal('invalid', `"${cron}" is not a schedule: ${messageOf(error).replace(/^Cron\w*: /, '')}`)
  }
  if (!next) throw new Refusal('invalid', `The schedule "${cron}" has no time in the future.`)
  return next
}

/** Runs notes at their times, each as its owner. A time that passes while the server is off is not made up for. */
export class Schedules {
  readonly #parts: Parts
  readonly #timers = new Map<string, Cron>()
  readonly #underWay = new Set<Promise<unknown>>()

  constructor(parts: Parts) {
    this.#parts = parts
  }

  async start(): Promise<void> {
    const { db } = this.#parts
    const data = { outcome: 'aborted', message: 'The server stopped.' }
    await db.scheduledRun.updateMany({ where: { outcome: 'running' }, data })
    const where = { trashed: false, schedule: { not: null } }
    for (const { id, schedule } of await db.note.findMany({ where, select: { id: true, schedule: true } })) {
      this.set(id, JSON.parse(schedule ?? 'null'))
    }
  }

  set(noteId: string, schedule: Schedule | undefined): void {
    this.#timers.get(noteId)?.stop()
    this.#timers.delete(noteId)
    if (!schedule?.enabled) return
    const tick = (): void => {
      const run = this.#record(noteId).catch((err) => this.#parts.log.error({ err, noteId }, 'scheduled run failed'))
      this.#underWay.add(run)
      void run.then(() => this.#underWay.delete(run))
    }
    this.#timers.set(noteId, new Cron(schedule.cron.trim(), optionsFor(schedule.cron), tick))
  }

  async runs(noteId: string): Promise<{ next?: number; runs: ScheduledRun[] }> {
    const rows = await this.#parts.db.scheduledRun.findMany({ where: { noteId }, orderBy: { id: 'desc' } })
    const runs = rows.map(({ outcome, message, startedAt, finishedAt }) => ({
      outcome: outcome as ScheduledRun['outcome'],
      message,
      startedAt: startedAt.getTime(),
      finishedAt: finishedAt?.getTime(),
    }))
    return { next: this.#timers.get(noteId)?.nextRun()?.getTime(), runs }
  }

  /** Starts no more runs, and resolves when those under way have ended. */
  async stop(): Promise<void> {
    for (const timer of this.#timers.values()) timer.stop()
    await Promise.all(this.#underWay)
  }

  async #record(noteId: string): Promise<void> {
    const { db, log } = this.#parts
    const { id } = await db.scheduledRun.create({
      data: { noteId, outcome: 'running', message: '', startedAt: new Date() },
    })
    const result = await this.#run(noteId).catch((error): Result => ({ outcome: 'failed', message: messageOf(error) }))
    log.info({ noteId, outcome: result.outcome }, 'scheduled run ended')
    await db.scheduledRun.updateMany({ where: { id }, data: { ...result, finishedAt: new Date() } })
    const ended = { noteId, outcome: { not: 'running' } }
    const oldest = await db.scheduledRun.findFirst({ where: ended, orderBy: { id: 'desc' }, skip: KEPT_RUNS })
    if (oldest) await db.scheduledRun.deleteMany({ where: { ...ended, id: { lte: oldest.id } } })
  }

  async #run(noteId: string): Promise<Result> {
    const { library, accounts, launcher } = this.#parts
    const owner = await accounts.find((await library.load(noteId)).access.ownerId)
    if (!owner) return { outcome: 'failed', message: 'The note has no owner.' }
    const { live } = await library.open(owner, noteId, 'runner')
    if (live.queue.busy) return { outcome: 'skipped', message: 'The note was still running.' }
    const startedAt = Date.now()
    const outcome = await startRun(launcher, live, { ...owner, name: `${owner.name} (on schedule)` }, {})
    await live.queue.drained()
    if (live.note.schedule?.releaseKernel) await live.queue.kernel.stop('was released after a scheduled run')
    if (outcome === 'ERROR') return { outcome: 'failed', message: failureIn(live.note, startedAt) }
    return { outcome: outcome === 'ABORT' ? 'aborted' : 'finished', message: '' }
  }
}

function failureIn({ paragraphs }: Note, since: number): string {
  const index = paragraphs.findIndex(({ status, startedAt = 0 }) => status === 'ERROR' && startedAt >= since)
  const error = paragraphs[index]?.outputs.findLast((output) => output.kind === 'error')
  return error ? `Paragraph ${index + 1}: ${error.message.split('\n')[0].slice(0, 300)}` : ''
}
