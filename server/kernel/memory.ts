import { readdirSync, readFileSync } from 'node:fs'

/** The bytes that a process and all its descendants hold, on Linux. Mapped files are left out: they can be dropped. */
export function treeMemory(pid: number): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8')
    const own = [...status.matchAll(/^Rss(?:Anon|Shmem):\s*(\d+)/gm)].map(([, kilobytes]) => Number(kilobytes) * 1024)
    return [...own, ...childrenOf(pid).map(treeMemory)].reduce((sum, bytes) => sum + bytes, 0)
  } catch {
    // The process ended while it was being read.
    return 0
  }
}

export function childrenOf(pid: number): number[] {
  return readdirSync(`/proc/${pid}/task`).flatMap((task) => childrenOfTask(pid, task))
}

function childrenOfTask(pid: number, task: string): number[] {
  try {
    return readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean).map(Number)
  } catch {
    return []
  }
}
