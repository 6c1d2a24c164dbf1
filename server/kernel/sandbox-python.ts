import { spawnSync } from 'node:child_process'
import { existsSync, realpathSync } from 'node:fs'
import path from 'node:path'

/** What a sandboxed kernel needs to run Python. */
export interface PythonAccess {
  /** What it may read of the installation. */
  paths: string[]
  env: Record<string, string>
}

/** A prefix may be as wide as ~/.local, so only these parts of it are shown. */
const PARTS = ['bin', 'lib', 'lib64', 'include', 'ssl', 'pyvenv.cfg']

const WHERE = 'import json, sys; print(json.dumps([sys.executable, sys.prefix, sys.base_prefix]))'

const located = new Map<string, string[] | undefined>()

/** A Python's program and its prefixes. A name on the PATH may be a version manager's shim, so Python itself is asked. */
function locate(command: string): string[] | undefined {
  if (!located.has(command)) {
    const { status, stdout } = spawnSync(command, ['-I', '-c', WHERE], { cwd: '/', encoding: 'utf8', timeout: 20_000 })
    located.set(command, status === 0 ? JSON.parse(stdout.trim().split('\n').at(-1) ?? '') : undefined)
  }
  return located.get(command)
}

/**
 * Each user has a `cache` folder of their own, in which the kernel makes its environment, so that nobody's `%pip`
 * changes another's packages. The environment of GONDOLA_PYTHON is shared and read-only, and pip adds to the cache.
 */
export function pythonAccess(chosen: string | undefined, cache: string): PythonAccess {
  const [program, ...prefixes] = locate(chosen ?? 'python3') ?? []
  const packages = path.join(cache, 'site-packages')
  const env = {
    ...pipSettings(),
    XDG_CACHE_HOME: cache,
    MPLCONFIGDIR: path.join(cache, 'matplotlib'),
    ...(program && { PATH: `${path.dirname(program)}${path.delimiter}${process.env.PATH}` }),
    ...(chosen && { GONDOLA_PYTHON: program ?? chosen, PIP_TARGET: packages, PYTHONPATH: packages }),
  }
  const parts = prefixes.flatMap((prefix) => PARTS.map((part) => path.join(prefix, part))).filter(existsSync)
  // An environment may reach its base through a symbolic link.
  return { paths: [...new Set(parts.flatMap((part) => [part, realpathSync(part)]))], env }
}

/** Where pip finds packages, but for an address that holds a password. */
function pipSettings(): Record<string, string> {
  const kept = Object.entries(process.env).filter(
    ([name, value = '']) => /^PIP_(\w*INDEX\w*|PROXY|CERT|TRUSTED_HOST|FIND_LINKS)$/.test(name) && !value.includes('@'),
  )
  return Object.fromEntries(kept) as Record<string, string>
}
