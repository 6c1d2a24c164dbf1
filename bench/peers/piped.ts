import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import type { Peer } from './peer'

const KEPT_LOG = 4000
const REPLY = 'reply '

/** A peer that reads a line of JSON for each request. It replies among whatever else it prints, and ends with its input. */
export function pipedPeer(command: string, args: readonly string[], env: NodeJS.ProcessEnv, cwd: string): Peer {
  const child = spawn(command, args, { env, cwd })
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  let log = ''
  const note = (text: unknown): void => void (log = (log + String(text)).slice(-KEPT_LOG))
  child.stderr.on('data', note)
  child.stdin.on('error', note)
  const ended = new Promise((resolve) => child.on('error', note).once('close', resolve))

  const ask = async <T>(request: { code?: string }): Promise<T> => {
    child.stdin.write(`${JSON.stringify(request)}\n`)
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (!line.value.startsWith(REPLY)) continue
      const { value, error } = JSON.parse(line.value.slice(REPLY.length))
      if (error !== undefined) throw new Error(error)
      return value
    }
    await ended
    throw new Error(`It ended: ${log}`)
  }
  return {
    pid: child.pid ?? 0,
    run: (code) => ask({ code }),
    answer: () => ask({}),
    async close() {
      child.stdin.end()
      await ended
    },
  }
}
