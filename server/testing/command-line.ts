// The built command line, run as a user runs it.
import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import path from 'node:path'
import { packageFolder } from '../installation'
import { TestClient, until } from './test-client'

interface Place {
  cwd?: string
  env?: Record<string, string>
}

export interface Ended {
  code: number | null
  stdout: string
  stderr: string
}

export function startGondola(
  args: string[],
  { cwd, env }: Place = {},
): { child: ChildProcess; sofar: Ended; ended: Promise<Ended> } {
  const child = spawn(process.execPath, [path.join(packageFolder, 'dist', 'cli.js'), ...args], {
    cwd,
    env: { ...process.env, ...env },
  })
  const sofar: Ended = { code: null, stdout: '', stderr: '' }
  child.stdout.setEncoding('utf8').on('data', (text) => (sofar.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text) => (sofar.stderr += text))
  return { child, sofar, ended: once(child, 'close').then(([code]) => ({ ...sofar, code })) }
}

export function gondola(args: string[], place?: Place): Promise<Ended> {
  return startGondola(args, place).ended
}

export interface ServerProcess {
  admin: TestClient
  stop(signal: NodeJS.Signals): Promise<Ended>
}

/** A server in a process of its own, which works in `folder` and has its store in `folder/home`. */
export async function serverProcess(
  folder: string,
  env: Place['env'] = {},
  args: string[] = [],
): Promise<ServerProcess> {
  const place = { cwd: folder, env: { GONDOLA_HOME: path.join(folder, 'home'), ...env } }
  const { child, sofar, ended } = startGondola(['--port', '0', '--no-open', ...args], place)
  const [, origin, token] = await until(() => {
    if (child.exitCode !== null) throw new Error(`The server ended: ${sofar.stderr}`)
    return /(http:\S+)\/\?token=(\w+)\n/.exec(sofar.stdout)
  })
  const admin = new TestClient(origin, { authorization: `Bearer ${token}` })
  const stop = async (signal: NodeJS.Signals): Promise<Ended> => {
    child.kill(signal)
    return ended.finally(() => admin.close())
  }
  return { admin, stop }
}

/** A process that has ended can stay listed as a zombie, in a container whose first process reaps none. */
export function isAlive(pid: number): boolean {
  try {
    return process.platform === 'linux'
      ? !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
      : process.kill(pid, 0)
  } catch {
    return false
  }
}
