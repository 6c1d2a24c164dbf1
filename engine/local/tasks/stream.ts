import type { Cell } from '../../plan/row'
import type { TaskContext } from './context'

export type FusedStep =
  | { readonly shape: 'map' | 'filter' | 'flatMap'; readonly run: (element: Cell) => unknown }
  | { readonly shape: 'limit'; readonly run: number }

type Origin =
  | { readonly kind: 'range'; readonly start: number; readonly count: number; readonly step: number }
  | { readonly kind: 'chunks'; readonly chunks: Iterable<readonly unknown[]> }
  | { readonly kind: 'items'; readonly items: Iterable<unknown> }

/** Where a partition's elements come from, and the steps that each goes through. It can be read once. */
export interface Stream {
  readonly origin: Origin
  readonly steps: readonly FusedStep[]
}

export const ofChunks = (chunks: Iterable<readonly unknown[]>): Stream => ({
  origin: { kind: 'chunks', chunks },
  steps: [],
})
export const ofItems = (items: Iterable<unknown>): Stream => ({ origin: { kind: 'items', items }, steps: [] })
export const withStep = ({ origin, steps }: Stream, step: FusedStep): Stream => ({ origin, steps: [...steps, step] })

const CHUNK = 1024

const LOOPS: Record<Origin['kind'], (body: string) => string> = {
  range: (body) => `const { start, count, step } = origin
    for (let from = 0; from < count; from += 65536) {
      context.check()
      for (let i = from, to = Math.min(count, from + 65536); i < to; i++) { const v0 = start + i * step; ${body} }
    }`,
  chunks: (body) => `for (const chunk of origin.chunks) {
      context.check()
      for (let i = 0; i < chunk.length; i++) { const v0 = chunk[i]; ${body} }
    }`,
  items: (body) => `let seen = 0
    for (const v0 of origin.items) { if ((seen = (seen + 1) & 255) === 0) context.check(); ${body} }`,
}

function bodyOf(steps: readonly FusedStep[], emit: (element: string) => string, at = 0): string {
  if (at === steps.length) return emit(`v${at}`)
  const [input, output, step] = [`v${at}`, `v${at + 1}`, `s${at}`]
  const rest = bodyOf(steps, emit, at + 1)
  switch (steps[at].shape) {
    case 'map':
      return `const ${output} = ${step}(${input}); ${rest}`
    case 'filter':
      return `if (${step}(${input})) { const ${output} = ${input}; ${rest} }`
    case 'flatMap':
      return `for (const ${output} of iterable(${step}(${input}))) { ${rest} }`
    case 'limit':
      return `const ${output} = ${input}; ${rest}; if (++taken${at} >= ${step}) return rows;`
  }
}

export function iterable(result: Cell): Iterable<unknown> {
  if (result === null || result === undefined) return []
  if (result[Symbol.iterator]) return result
  throw new TypeError(`The function must return an array or another iterable, but it returned ${String(result)}.`)
}

type Loop = (origin: Origin, steps: unknown[], context: TaskContext, check: typeof iterable, accept?: unknown) => never

const loops = new Map<string, Loop>()
let loopsOfJob = -1

/**
 * One loop with every step in line, many times faster than a generator for each. Each job gets its own, so that V8
 * sees one closure at each call and can inline it.
 */
function run(kind: 'push' | 'pull', { origin, steps }: Stream, context: TaskContext, accept?: unknown): never {
  if (loopsOfJob !== context.jobId) loops.clear()
  loopsOfJob = context.jobId
  const key = [kind, origin.kind, ...steps.map(({ shape }) => shape)].join()
  if (!loops.has(key)) {
    const body = bodyOf(steps, (element) => (kind === 'push' ? `rows++; accept(${element});` : `yield ${element};`))
    const locals = steps.map((_, i) => `const s${i} = steps[${i}]; let taken${i} = 0;`).join('')
    const code = `return function${kind === 'pull' ? '*' : ''} (origin, steps, context, iterable, accept) {
      let rows = 0; ${locals} ${LOOPS[origin.kind](body)}
      return rows } // job ${context.jobId}`
    loops.set(key, new Function(code)())
  }
  return loops.get(key)!(
    origin,
    steps.map(({ run }) => run),
    context,
    iterable,
    accept,
  )
}

/** Gives every element to `accept`, and counts them. */
export function drain(stream: Stream, context: TaskContext, accept: (element: Cell) => void): number {
  return run('push', stream, context, accept)
}

/** Computes each element only when it is asked for. */
export function iterate<T = Cell>(stream: Stream, context: TaskContext): Generator<T> {
  return run('pull', stream, context)
}

export function* chunksOf(stream: Stream, context: TaskContext): Generator<unknown[]> {
  let chunk: unknown[] = []
  for (const element of iterate(stream, context)) {
    if (chunk.push(element) < CHUNK) continue
    yield chunk
    chunk = []
  }
  if (chunk.length > 0) yield chunk
}
