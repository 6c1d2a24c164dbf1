import { readFileSync } from 'node:fs'
import { childrenOf } from '../../server/kernel/memory'

/** The sum of the most memory that a process and each of its descendants has held. It is 0 outside Linux. */
export function peakMemory(pid: number): number {
  try {
    const own = Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024
    return childrenOf(pid).reduce((sum, child) => sum + peakMemory(child), own)
  } catch {
    return 0
  }
}
