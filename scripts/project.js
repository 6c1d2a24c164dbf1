// Where the project is, and how the scripts run its tools. It imports no package, because it runs before the install.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..')

export function isMain(meta) {
  return process.argv[1] !== undefined && realpathSync(process.argv[1]) === fileURLToPath(meta.url)
}

/** Runs a script with this Node, and ends this process if it fails. */
export function runNode(script, args = [], { env, quiet = false } = {}) {
  const options = {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['inherit', quiet ? 'ignore' : 'inherit', 'inherit'],
  }
  const { status } = spawnSync(process.execPath, [script, ...args], options)
  if (status !== 0) process.exit(status ?? 1)
}

/** Runs a package's command from its own file. The links in node_modules/.bin need a shell on Windows. */
export function runTool(name, command, args, options) {
  const folder = path.join(root, 'node_modules', name)
  const { bin } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'))
  runNode(path.join(folder, bin[command] ?? bin), args, options)
}

/** Does the work unless its `output` is there and was made from these same `inputs`, which are files or folders. */
export async function whenChanged(name, { inputs, output }, work) {
  const stamp = path.join(root, 'node_modules', '.cache', 'gondola', name)
  const digest = digestOf(inputs)
  if (existsSync(path.join(root, output)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
  rmSync(stamp, { force: true })
  await work()
  mkdirSync(path.dirname(stamp), { recursive: true })
  writeFileSync(stamp, digest)
}

function digestOf(inputs) {
  const hash = createHash('sha256')
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(path.join(root, file)))
  return hash.digest('hex')
}

function filesIn(entry) {
  const stats = statSync(path.join(root, entry), { throwIfNoEntry: false })
  if (!stats || /\.test\.tsx?$|generated$/.test(entry)) return []
  if (!stats.isDirectory()) return [entry]
  return readdirSync(path.join(root, entry))
    .sort()
    .flatMap((name) => filesIn(path.join(entry, name)))
}

/** npm passes a signal to the shell that it started, and some shells then end without passing it on. */
export function endWithParent() {
  const parent = process.ppid
  const watch = setInterval(() => {
    if (process.ppid === parent) return
    clearInterval(watch)
    process.kill(process.pid, 'SIGTERM')
  }, 250).unref()
}
