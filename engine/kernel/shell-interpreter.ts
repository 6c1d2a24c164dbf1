import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import process from 'node:process'
import type { Writable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import type { RunMessage } from '../../notebook/kernel-messages'
import { PlacedError } from './error-output'
import type { Kernel } from './kernel'

const WINDOWS = process.platform === 'win32'

/** Ends the shell's process group when descriptor 3 closes with nothing said, as it does however the kernel dies. */
const WATCHDOG = '{ read -r _ || kill -KILL 0; } <&3 >/dev/null 2>&1 & disown; exec 3<&-;'

/** The script comes on standard input, because an argument's length is limited. All on one line keeps its line numbers. */
const RUN_SCRIPT = 'exec 2>&1; eval "$(cat)"'

/** Milliseconds to wait for the last of the output, when a background process keeps the pipe open. */
const LAST_OUTPUT = 200

export async function runShell({ code, env, runId }: RunMessage, kernel: Kernel): Promise<void> {
  const { signal } = kernel.work
  const shell = spawn('bash', ['-c', WINDOWS ? RUN_SCRIPT : `${WATCHDOG} ${RUN_SCRIPT}`], {
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'ignore', WINDOWS ? 'ignore' : 'pipe'],
    detached: !WINDOWS,
    windowsHide: true,
  })
  signal.addEventListener('abort', () => endTree(shell))
  const [input, output, watchdog] = [shell.stdin!, shell.stdout!, shell.stdio[3] as Writable | null]
  for (const stream of [input, watchdog]) stream?.on('error', () => {})
  input.end(code)
  output.setEncoding('utf8').on('data', (text: string) => signal.aborted || kernel.send({ type: 'text', runId, text }))

  const closed = new Promise((resolve) => output.once('close', resolve))
  const [exitCode, exitSignal] = await once(shell, 'exit').catch((error: Error) => {
    throw new PlacedError(`%sh needs bash, which could not be started: ${error.message}`)
  })
  void closed.then(() => watchdog?.end('done\n'))
  await Promise.race([closed, sleep(LAST_OUTPUT)])
  if (exitCode === 0) return
  throw new PlacedError(
    exitSignal ? `The shell was ended by the signal ${exitSignal}.` : `The shell exited with code ${exitCode}.`,
  )
}

function endTree({ pid }: ChildProcess): void {
  if (pid === undefined) return
  try {
    if (WINDOWS) spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true }).on('error', () => {})
    else process.kill(-pid, 'SIGKILL')
  } catch {
    // It has ended by itself.
  }
}
