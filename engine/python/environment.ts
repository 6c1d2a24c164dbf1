// Python environments in the user's cache folder, each made once and shared by every process that asks for it.
import { spawn, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout } from 'node:timers/promises'
import { CLIENT_PACKAGES } from './pins'

export interface Progress {
  /** Gets a line for each step, and each line that pip prints. */
  onProgress?(line: string): void
  signal?: AbortSignal
}

export interface EnvironmentSpec extends Progress {
  name: string
  packages: readonly string[]
}

const WINDOWS = process.platform === 'win32'
/** The process that holds a lock touches it this often. One that has not been touched for much longer was left behind. */
const [TOUCH_MS, ABANDONED_MS] = [1000, 15_000]
const KEPT_LINES = 12
/** An older release that has a wheel is better than a newer one that needs a compiler. */
const INSTALL = '-m pip install --prefer-binary --disable-pip-version-check --no-input --progress-bar=off'.split(' ')

export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env
  const usual = process.platform === 'darwin' ? ['Library', 'Caches'] : ['.cache']
  return path.join(XDG_CACHE_HOME || (WINDOWS && LOCALAPPDATA) || path.join(os.homedir(), ...usual), 'gondola')
}

function systemPython(): string {
  const isRecent = (command: string): boolean =>
    spawnSync(command, ['-c', 'import sys; sys.exit(sys.version_info < (3, 9))']).status === 0
  const found = ['python3', 'python', 'py'].find(isRecent)
  if (found) return found
  throw new Error(
    'No Python 3.9 or later was found. Install Python from python.org or with your package manager, ' +
      'or set GONDOLA_PYTHON to one that has pyspark-client.',
  )
}

/** Fails with the last lines that the command printed. */
function run(purpose: string, command: string, args: string[], { onProgress, signal }: Progress): Promise<void> {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], signal })
  const lines: string[] = []
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      if (lines.push(line) > KEPT_LINES) lines.shift()
      onProgress?.(line)
    })
  }
  return new Promise((resolve, reject) => {
    child.on('error', reject)
    child.on('close', (code) => (code === 0 ? resolve() : reject(new Error(`${purpose} failed:\n${lines.join('\n')}`))))
  })
}

async function withLock(lock: string, { onProgress, signal }: Progress, work: () => Promise<void>): Promise<void> {
  fs.mkdirSync(path.dirname(lock), { recursive: true })
  for (let waited = false; !fs.mkdirSync(lock, { recursive: true }); waited = true) {
    if (!waited) onProgress?.('Waiting for another process that is setting up Python…')
    const touched = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs
    if (touched && Date.now() - touched > ABANDONED_MS) fs.rmSync(lock, { recursive: true, force: true })
    await setTimeout(250, undefined, { signal })
  }
  const toucher = setInterval(() => fs.utimes(lock, new Date(), new Date(), () => {}), TOUCH_MS)
  try {
    await work()
  } finally {
    clearInterval(toucher)
    fs.rmSync(lock, { recursive: true, force: true })
  }
}

/** Gives the environment's Python. When the list of packages changes, they are installed over what is there. */
export async function ensureEnvironment({ name, packages, ...progress }: EnvironmentSpec): Promise<string> {
  const folder = path.join(cacheFolder(), 'python', name)
  const python = path.join(folder, ...(WINDOWS ? ['Scripts', 'python.exe'] : ['bin', 'python']))
  const [stamp, wanted] = [path.join(folder, 'gondola-packages.txt'), packages.join('\n')]
  const wasMade = (): boolean => fs.existsSync(python) && fs.existsSync(stamp)
  const isReady = (): boolean => wasMade() && fs.readFileSync(stamp, 'utf8') === wanted
  if (isReady()) return python

  await withLock(`${folder}.lock`, progress, async () => {
    if (isReady()) return
    if (!wasMade()) {
      const base = systemPython()
      progress.onProgress?.(`Making a Python environment in ${folder}…`)
      await run('Making a Python environment', base, ['-m', 'venv', '--clear', folder], progress)
    }
    await run(`Installing ${packages.join(', ')}`, python, [...INSTALL, ...packages], progress)
    fs.writeFileSync(stamp, wanted)
  })
  return python
}

/** The Python that has the Spark Connect client. */
export async function clientPython(progress: Progress = {}): Promise<string> {
  return process.env.GONDOLA_PYTHON || ensureEnvironment({ name: 'client', packages: CLIENT_PACKAGES, ...progress })
}
