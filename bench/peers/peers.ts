import { fileURLToPath } from 'node:url'
import type { Answer } from '../answers'
import type { Judge, Runner } from '../race'
import { GondolaKernel } from './gondola'
import { peakMemory } from './peak-memory'
import type { Peer } from './peer'
import { pipedPeer } from './piped'
import { pythonOf, type PythonPeer, startOf, variablesFor } from './pythons'

type Kind = 'gondola' | 'node' | PythonPeer

const NAMES: Record<Kind, string> = {
  gondola: 'Gondola',
  node: 'a loop',
  spark: 'Spark',
  sail: 'Sail',
  duckdb: 'DuckDB',
}

export interface Program {
  /** Runs once, and is not timed. */
  readonly setUp?: string
  /** Expressions that give rows. Each is timed from when it is sent until the peer says that it has the rows. */
  readonly steps: readonly string[]
}

interface Options {
  readonly name?: string
  readonly mostRounds?: number
  /** Gondola's cap, or Spark's heap. */
  readonly gibibytes?: number
}

const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url))

/** Starts the processes that run programs. */
export class Peers {
  readonly #kept = new Map<Kind, Peer>()

  /** With `reuse`, one process of each kind serves all races, so that its peak memory means nothing. */
  constructor(
    private readonly folder: string,
    private readonly reuse: boolean,
  ) {}

  contender(kind: Kind, program: Program, { name = NAMES[kind], mostRounds, gibibytes }: Options = {}): Judge {
    return { name, mostRounds, program, open: () => this.#open(kind, program, gibibytes) }
  }

  async close(): Promise<void> {
    for (const peer of this.#kept.values()) await peer.close()
  }

  async #open(kind: Kind, { setUp = '', steps }: Program, gibibytes?: number): Promise<Runner> {
    const peer = this.#kept.get(kind) ?? (await this.#start(kind, gibibytes))
    if (this.reuse) this.#kept.set(kind, peer)
    const close = async (): Promise<void> => (this.reuse ? undefined : peer.close())
    await closingOnFailure(peer.run(setUp), close)
    const keeping = (step: string): string =>
      kind === 'gondola' || kind === 'node' ? `var answer = ${step}` : `answer = ${step}`
    return {
      close,
      async lap() {
        const [millis, answers]: [number[], Answer[]] = [[], []]
        for (const step of steps) {
          const start = performance.now()
          await peer.run(keeping(step))
          millis.push(performance.now() - start)
          answers.push(await peer.answer())
        }
        return { millis, answers, peakBytes: peakMemory(peer.pid) }
      },
    }
  }

  async #start(kind: Kind, gibibytes?: number): Promise<Peer> {
    if (kind === 'gondola') return GondolaKernel.start(this.folder, gibibytes && gibibytes * 2 ** 30)
    if (kind === 'node') return pipedPeer(process.execPath, [beside('node-peer.js')], process.env, this.folder)
    const python = await pythonOf(kind)
    const peer = pipedPeer(python, [beside('python_peer.py')], variablesFor(python), this.folder)
    await closingOnFailure(peer.run(startOf(kind, gibibytes ? `${gibibytes}g` : undefined)), peer.close)
    return peer
  }
}

async function closingOnFailure(work: Promise<void>, close: () => Promise<void>): Promise<void> {
  try {
    await work
  } catch (error) {
    await close()
    throw error
  }
}

/** A string as it is written in both JavaScript and Python. */
export const quoted = (text: string): string => JSON.stringify(text)
