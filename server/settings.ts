import os from 'node:os'
import path from 'node:path'
import type { ClusterTarget } from '../notebook/kernel-messages'
import { DEFAULT_LIMITS, type Limits } from '../notebook/limits'
import { Refusal } from './refusal'

type Environment = Record<string, string | undefined>

export interface Settings {
  /** Holds the database, and the folders of the users. */
  home: string
  /** The first user's working folder. */
  folder: string
  port: number
  host: string
  /** The address that a reverse proxy gives the server. */
  publicUrl?: URL
  /** The cluster of `--remote`. */
  remote?: ClusterTarget
  limits: Limits
  /** Milliseconds without work after which a kernel ends. With 0, none does. */
  kernelIdle: number
  maxKernels: number
  /** Bytes for each sandboxed kernel. */
  kernelMemory: number
  /** Folders that every sandboxed kernel may read. */
  dataFolders: string[]
  /** Where there is no sandbox, every account may run code all the same. */
  trustAll: boolean
  logLevel: string
}

const LIMIT_NAMES: Record<keyof Limits, string> = {
  paragraphText: 'GONDOLA_MAX_PARAGRAPH_TEXT',
  paragraphs: 'GONDOLA_MAX_PARAGRAPHS',
  importedNote: 'GONDOLA_MAX_IMPORT',
  textOutput: 'GONDOLA_MAX_TEXT_OUTPUT',
  outputs: 'GONDOLA_MAX_OUTPUTS',
  upload: 'GONDOLA_MAX_UPLOAD',
}

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent']

export function readSettings(env: Environment = process.env): Settings {
  const number = (name: string, preset: number, least = 1): number => {
    const value = env[name] ? Number(env[name]) : preset
    if (Number.isFinite(value) && value >= least) return value
    throw new Refusal('invalid', `${name} must be a number of at least ${least}, not "${env[name]}".`)
  }
  const limits = { ...DEFAULT_LIMITS }
  for (const key of Object.keys(limits) as (keyof Limits)[]) limits[key] = number(LIMIT_NAMES[key], limits[key])
  const logLevel = env.GONDOLA_LOG || 'warn'
  if (!LOG_LEVELS.includes(logLevel))
    throw new Refusal('invalid', `GONDOLA_LOG must be one of ${LOG_LEVELS.join(', ')}.`)
  const dataFolders = (env.GONDOLA_DATA_FOLDERS ?? '').split(path.delimiter).filter(Boolean)

  return {
    home: path.resolve(env.GONDOLA_HOME || path.join(os.homedir(), '.gondola')),
    folder: process.cwd(),
    port: 8090,
    host: '127.0.0.1',
    publicUrl: env.GONDOLA_PUBLIC_URL ? readPublicUrl(env.GONDOLA_PUBLIC_URL) : undefined,
    limits,
    kernelIdle: number('GONDOLA_KERNEL_IDLE_MINUTES', 120, 0) * 60_000,
    maxKernels: number('GONDOLA_MAX_KERNELS', 20),
    kernelMemory: number('GONDOLA_KERNEL_MEMORY_MB', 4096, 256) * 2 ** 20,
    dataFolders: dataFolders.map((folder) => path.resolve(folder)),
    trustAll: ['1', 'true'].includes(env.GONDOLA_TRUST_ALL ?? ''),
    logLevel,
  }
}

/** The first user's saved tables, which `gondola run` shares. */
export function adminWarehouse({ home }: Settings): string {
  return path.join(home, 'warehouse')
}

function readPublicUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url
  throw new Refusal(
    'invalid',
    `GONDOLA_PUBLIC_URL must be like https://notes.example.org, with no path, not "${text}".`,
  )
}
