import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import process from 'node:process'
import { fail } from '../plan/errors'
import type { SaveMode } from '../plan/source'

/** A write that has been silent for this long is taken to have been killed. */
const ABANDONED_MS = 24 * 3600 * 1000

const besides = (target: string, ending: string): string =>
  path.join(path.dirname(target), `.${path.basename(target)}.gondola-${ending}`)

/** An overwrite moves the old data aside and then the new data in. If it was killed between the two, the old comes back. */
export function recoverInterruptedWrite(target: string): void {
  const old = besides(target, 'old')
  if (fs.existsSync(old) && !fs.existsSync(target)) fs.renameSync(old, target)
}

const real = (entry: string): string => (fs.existsSync(entry) ? fs.realpathSync.native(entry) : entry)

function refusePreciousFolders(target: string): void {
  for (const [name, folder] of Object.entries({ working: process.cwd(), home: os.homedir() })) {
    const way = path.relative(target, real(folder))
    if (way.split(path.sep)[0] === '..' || path.isAbsolute(way)) continue
    fail('UNSAFE_OVERWRITE', `Overwriting ${target} would delete the ${name} folder. Write to a folder of its own.`)
  }
}

function isAbandoned(folder: string, pid: number): boolean {
  if (Date.now() - fs.statSync(folder).mtimeMs > ABANDONED_MS) return true
  try {
    return !process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

function removeAbandoned(target: string): void {
  const prefix = path.basename(besides(target, 'new-'))
  for (const name of fs.readdirSync(path.dirname(target))) {
    const folder = path.join(path.dirname(target), name)
    if (name.startsWith(prefix) && isAbandoned(folder, Number.parseInt(name.slice(prefix.length)))) {
      fs.rmSync(folder, { recursive: true, force: true })
    }
  }
}

function moveInto(from: string, to: string): void {
  if (!fs.existsSync(to) || !fs.statSync(from).isDirectory()) return fs.renameSync(from, to)
  for (const name of fs.readdirSync(from)) moveInto(path.join(from, name), path.join(to, name))
}

/**
 * Has `write` fill a hidden folder beside the target, and only then puts that in place. So a write that fails, is
 * cancelled or is killed leaves the old data whole, and a write may replace its own input.
 */
export async function writeFolder(
  given: string,
  mode: SaveMode,
  write: (folder: string) => Promise<void>,
): Promise<void> {
  recoverInterruptedWrite(given)
  const target = real(given)
  const exists = fs.existsSync(target)
  if (exists && mode === 'ignore') return
  const refuse = (): never =>
    fail(
      'PATH_ALREADY_EXISTS',
      `Path ${given} already exists. Set mode as "overwrite" to replace it, or "append" to add to it.`,
    )
  if (exists && mode === 'error') refuse()
  if (exists && mode === 'overwrite') refusePreciousFolders(target)
  if (exists && mode === 'append' && !fs.statSync(target).isDirectory()) {
    fail('PATH_ALREADY_EXISTS', `${given} is a file, and only a folder can be appended to.`)
  }

  const [fresh, old] = [besides(target, `new-${process.pid}-${randomUUID().slice(0, 8)}`), besides(target, 'old')]
  try {
    fs.mkdirSync(fresh, { recursive: true })
  } catch (error) {
    fail(
      'TASK_WRITE_FAILED',
      `Cannot write to ${given}: ${(error as NodeJS.ErrnoException).code} in its parent folder.`,
    )
  }
  try {
    removeAbandoned(target)
    await write(fresh)
    fs.writeFileSync(path.join(fresh, '_SUCCESS'), '')
    if (mode === 'error' && fs.existsSync(target)) refuse()
    fs.rmSync(old, { recursive: true, force: true })
    if (mode === 'overwrite' && fs.existsSync(target)) fs.renameSync(target, old)
    moveInto(fresh, target)
    fs.rmSync(old, { recursive: true, force: true })
  } finally {
    recoverInterruptedWrite(target)
    fs.rmSync(fresh, { recursive: true, force: true })
  }
}
