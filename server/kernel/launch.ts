import { existsSync } from 'node:fs'
import path from 'node:path'
import type { ClusterTarget } from '../../notebook/kernel-messages'
import { packageFolder } from '../installation'
import type { KernelListener, KernelProcess } from './kernel-process'

/** How to start a kernel. */
export interface Launch {
  command: string
  args: string[]
  folder: string
  env: NodeJS.ProcessEnv
  /** Bytes that the kernel and its children may use together. */
  memoryCap?: number
  /** A folder to remove when the kernel has ended. */
  scratch?: string
  /** With none, the kernel uses the embedded engine. */
  cluster?: ClusterTarget
  /** Has been started in this way already, and is used in the place of a new one. */
  spare?: { take(listener: KernelListener): KernelProcess }
}

export interface Workspace {
  /** The kernel's working folder. */
  folder: string
  /** Where saved tables go. */
  warehouse: string
}

/** The server's own settings, and those that it makes for Next. */
const SERVER_ONLY = /^(GONDOLA_|BETTER_AUTH_|_*NEXT_|TURBOPACK|NODE_ENV$)/

/** The program that GONDOLA_PYTHON means. It may name an environment's folder, and a kernel may work in another one. */
export function chosenPython(): string | undefined {
  const chosen = process.env.GONDOLA_PYTHON
  if (!chosen) return undefined
  const inside = path.resolve(chosen, ...(process.platform === 'win32' ? ['Scripts', 'python.exe'] : ['bin', 'python']))
  if (existsSync(inside)) return inside
  return chosen === path.basename(chosen) ? chosen : path.resolve(chosen)
}

/** A kernel with the rights and the environment of the user who started Gondola. */
export function plainLaunch({ folder, warehouse }: Workspace): Launch {
  const inherited = Object.entries(process.env).filter(([name]) => !SERVER_ONLY.test(name))
  return {
    command: process.execPath,
    // A cancel may stop a timer's callback halfway, which Node's check would take for corruption and abort on.
    args: ['--no-force-async-hooks-checks', path.join(packageFolder, 'dist', 'kernel', 'main.js')],
    folder,
    env: {
      ...Object.fromEntries(inherited),
      GONDOLA_WAREHOUSE: warehouse,
      GONDOLA_PYTHON: chosenPython(),
    } as unknown as NodeJS.ProcessEnv,
  }
}
