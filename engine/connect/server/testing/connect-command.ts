import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { type Ended, startGondola } from '../../../../server/testing/command-line'
import { until } from '../../../../server/testing/test-client'

export interface ConnectCommand {
  readonly url: string
  readonly port: number
  readonly token: string
  /** What it has printed so far. */
  readonly sofar: Ended
  stop(): Promise<Ended>
}

/** `gondola connect` on a free port, in a temporary folder. */
export async function startConnect(env: Record<string, string> = {}): Promise<ConnectCommand> {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'gondola-connect-'))
  const place = { cwd, env: { GONDOLA_HOME: path.join(cwd, 'home'), ...env } }
  const { child, sofar, ended } = startGondola(['connect', '--port', '0'], place)
  const [url, port, token] = await until(() => {
    if (child.exitCode !== null) throw new Error(`The server ended: ${sofar.stderr}`)
    return /sc:\/\/localhost:(\d+)\/;token=(\w+)(?=')/.exec(sofar.stdout)
  })
  const stop = (): Promise<Ended> => {
    child.kill()
    return ended.finally(() => fs.rmSync(cwd, { recursive: true, force: true }))
  }
  return { url, port: Number(port), token, sofar, stop }
}
