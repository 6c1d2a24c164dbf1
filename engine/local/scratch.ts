import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import process from 'node:process'

const NAME = /^gondola-scratch-(\d+)-[0-9a-f]+$/

/** A private folder for spills, shuffles and cached partitions. Its name tells which process it belongs to. */
export function createScratchFolder(): string {
  const folder = path.join(os.tmpdir(), `gondola-scratch-${process.pid}-${randomBytes(6).toString('hex')}`)
  fs.mkdirSync(folder, { mode: 0o700 })
  return folder
}

export function removeScratchFolder(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true })
  } catch {
    // It is another user's, or Windows holds a file open. A later start tries again.
  }
}

/** Removes what crashed kernels left behind. */
export function removeAbandonedScratchFolders(parent: string = os.tmpdir()): void {
  for (const name of fs.readdirSync(parent)) {
    const pid = NAME.exec(name)?.[1]
    if (pid && !isRunning(Number(pid))) removeScratchFolder(path.join(parent, name))
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

export function scratchFile(folder: string, purpose: string): string {
  return path.join(folder, `${purpose}-${randomBytes(8).toString('hex')}`)
}
