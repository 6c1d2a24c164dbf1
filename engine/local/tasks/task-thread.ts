// Runs the user's closures, one partition at a time.
import fs from 'node:fs'
import { workerData } from 'node:worker_threads'
import { Decimal } from '../../plan/public-values'
import type { Format } from '../../sources/format'
import { loadFormat } from '../../sources/formats'
import { type Revived, unpack } from '../closures/revive'
import { scratchFile } from '../scratch'
import { encode } from '../serial/encoder'
import { type Line, Peer } from '../threads/calls'
import { captureOutput } from '../threads/capture-output'
import { writeBlocks } from './blocks'
import { compute } from './compute'
import type { TaskContext } from './context'
import { reach } from './goals'
import type { EngineCallsForTasks, Recipe, Task, TaskResult, TaskThreadCalls } from './task'

export interface TaskThreadData {
  line: Line
  /** Is set to 1 when the running task should stop. */
  cancelled: Int32Array
}

const { line, cancelled } = workerData as TaskThreadData
const kept = new Map<string, unknown[][]>()
let revive: () => Revived

function check(): void {
  if (Atomics.load(cancelled, 0) !== 0) throw new Error('The task was cancelled.')
}

function partsOf(recipe: Recipe): Recipe[] {
  return [recipe, ...(recipe.inputs ?? []).flatMap(partsOf)]
}

async function run({ jobId, shipment, recipe, goal, settings }: Task): Promise<TaskResult> {
  const parts = partsOf(recipe)
  // Taken before anything else can happen, since the engine may drop them to make room for this very task.
  const own = new Map(parts.flatMap((part) => (part.kind === 'kept' ? [[part.key, kept.get(part.key)!] as const] : [])))
  const formats = new Map<string, Format>()
  for (const part of parts) {
    const name = part.kind === 'scan' ? part.source.format : part.kind === 'survey' ? part.format : undefined
    if (name) formats.set(name, await loadFormat(name))
  }
  if (shipment) revive = await unpack(shipment)

  const { values, accumulators, dispose } = revive()
  const files: string[] = []
  const context: TaskContext = {
    ...settings,
    jobId,
    engine,
    kept: own,
    formats,
    check,
    closure: ({ id }) => values.get(id) as never,
    keep: (key, chunks) => kept.set(key, chunks),
    temporaryFile: () => files[files.push(scratchFile(settings.scratchFolder, 'spill')) - 1],
  }
  try {
    const result = reach(goal, compute(recipe, context), context)
    const updates = accumulators
      .filter(({ isZero }) => !isZero)
      .map((accumulator) => [accumulator.id, accumulator.update()])
    return updates.length > 0 ? { ...result, updates: encode(updates) } : result
  } finally {
    dispose()
    for (const file of files) fs.rmSync(file, { force: true })
  }
}

const calls: TaskThreadCalls = {
  run,
  drop: (key) => void kept.delete(key),
  serialize: (key, file) => (kept.has(key) ? writeBlocks(kept.get(key)!, file) : undefined),
}
const engine = new Peer<EngineCallsForTasks>(line, calls)

function sleep(milliseconds: number): void {
  Atomics.wait(cancelled, 0, 0, Math.max(0, milliseconds) || 0)
  check()
}

Error.stackTraceLimit = 50
Object.assign(globalThis, { sleep, Decimal })
captureOutput((text) => engine.callAndWait('print', text))
