import { spawnSync } from 'node:child_process'
import { existsSync, lstatSync, mkdirSync, mkdtempSync, readlinkSync, realpathSync } from 'node:fs'
import path from 'node:path'
import { packageFolder } from '../installation'
import type { Settings } from '../settings'
import { chosenPython, plainLaunch, type Launch, type Workspace } from './launch'
import { pythonAccess } from './sandbox-python'

const SYSTEM = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64']

/** What programs need of /etc. The rest may hold secrets. */
const ETC = [
  ...['alternatives', 'ld.so.cache', 'ld.so.conf', 'ld.so.conf.d', 'localtime', 'timezone', 'os-release', 'fonts'],
  ...['resolv.conf', 'hosts', 'nsswitch.conf', 'passwd', 'group', 'ssl/certs', 'pki/tls/certs', 'pki/ca-trust'],
].map((name) => `/etc/${name}`)

const KEPT_VARIABLES = /^(PATH|LD_LIBRARY_PATH|LANG|LC_\w+|TZ|GONDOLA_\w+)$/

/** The network is shared, so that a note can reach a cluster or a web address. */
const ISOLATION = ['--unshare-all', '--share-net', '--cap-drop', 'ALL', '--die-with-parent', '--new-session']

let works: boolean | undefined
let libraries: string[] | undefined

/** Bubblewrap may be installed and still not work, as in a container that forbids namespaces. */
export function sandboxWorks(): boolean {
  works ??= spawnSync('bwrap', [...ISOLATION, ...systemMounts(), process.execPath, '--version']).status === 0
  return works
}

/** Where sandboxed kernels have their /tmp. It is on disk, because they spill there. */
export function scratchRoot(home: string): string {
  return path.join(home, 'tmp')
}

/** A kernel that sees its own folders, the data folders and the system's programs, and nothing else. */
export function sandboxedLaunch(workspace: Workspace, cacheFolder: string, settings: Settings): Launch {
  const [folder, warehouse] = [realpathSync(workspace.folder), realpathSync(workspace.warehouse)]
  const plain = plainLaunch({ folder, warehouse })
  mkdirSync(scratchRoot(settings.home), { recursive: true })
  const scratch = mkdtempSync(scratchRoot(settings.home) + path.sep)
  mkdirSync(cacheFolder, { recursive: true })
  const cache = realpathSync(cacheFolder)
  const python = pythonAccess(chosenPython(), cache)
  // A cluster's certificate may come from the organization's own authority.
  const authority = process.env.NODE_EXTRA_CA_CERTS && path.resolve(process.env.NODE_EXTRA_CA_CERTS)
  const readable = [...python.paths, ...(authority && existsSync(authority) ? [authority] : [])].filter(
    (one) => !SYSTEM.some((shown) => isInside(one, shown)),
  )
  const mounts = [
    '--bind',
    scratch,
    '/tmp',
    ...systemMounts(),
    ...fileMounts([folder, warehouse, cache], readable, settings),
  ]

  const kept = Object.entries(plain.env).filter(([name]) => KEPT_VARIABLES.test(name))
  const memory = { GONDOLA_KERNEL_MEMORY_MB: String(settings.kernelMemory / 2 ** 20) }
  return {
    command: 'bwrap',
    args: [...ISOLATION, ...mounts, '--remount-ro', '/', '--chdir', folder, plain.command, ...plain.args],
    folder,
    env: {
      ...Object.fromEntries(kept),
      ...memory,
      ...python.env,
      NODE_EXTRA_CA_CERTS: authority,
      HOME: folder,
      TMPDIR: '/tmp',
    } as unknown as NodeJS.ProcessEnv,
    memoryCap: settings.kernelMemory,
    scratch,
  }
}

function fileMounts(own: string[], readable: string[], settings: Settings): string[] {
  const [store, adminFolder] = [realpathSync(settings.home), realpathSync(settings.folder)]
  const data = settings.dataFolders.filter((one) => existsSync(one) && !isInside(realpathSync(one), store))
  // The store may be inside a folder that is shown, as in a home folder, and the admin's folder inside /usr.
  const hidden = [
    store,
    ...(SYSTEM.some((one) => isInside(adminFolder, one)) && !own.includes(adminFolder) ? [adminFolder] : []),
  ]
  const mounts = [
    ...data.map((one) => ['--ro-bind', one, own.some((mine) => isInside(one, mine)) ? realpathSync(one) : one]),
    ...own.map((one) => ['--bind', one, one]),
    // Gondola's own code and Python are read-only even inside a working folder, because others run them too.
    ...[...codePaths(), ...readable].map((one) => ['--ro-bind', one, one]),
    ...hidden.map((one) => ['--tmpfs', one]),
    // A data folder that is a symbolic link shows the store under another name.
    ...data
      .filter((one) => realpathSync(one) !== one && isInside(store, realpathSync(one)))
      .map((one) => ['--tmpfs', path.join(one, path.relative(realpathSync(one), store))]),
  ]
  // The deeper mount goes on top.
  mounts.sort((a, b) => a[a.length - 1].length - b[b.length - 1].length)
  return [...mounts.flat(), ...hidden.flatMap((one) => ['--remount-ro', one])]
}

export function isInside(file: string, folder: string): boolean {
  return (file + path.sep).startsWith(path.join(folder, path.sep))
}

function systemMounts(): string[] {
  const system = SYSTEM.filter(existsSync).flatMap((one) =>
    lstatSync(one).isSymbolicLink() ? ['--symlink', readlinkSync(one), one] : ['--ro-bind', one, one],
  )
  const files = [...ETC, process.execPath, ...nodeLibraries()].flatMap((one) => ['--ro-bind-try', one, one])
  return [...system, '--proc', '/proc', '--dev', '/dev', ...files]
}

/** A Node from conda, Homebrew or Nix has its shared libraries outside the system's folders. */
function nodeLibraries(): string[] {
  if (libraries) return libraries
  // The report would otherwise look up a name for each open socket.
  const report = Object.assign(process.report, { excludeNetwork: true }).getReport() as { sharedObjects: string[] }
  libraries = report.sharedObjects
    .filter((file) => path.isAbsolute(file) && !file.endsWith('.node'))
    .map((file) => path.normalize(file))
    .filter((file) => ![...SYSTEM, ...codePaths()].some((shown) => isInside(file, shown)))
  return libraries
}

/** The build, and every folder in which Node looks for its packages. */
export function codePaths(): string[] {
  const parts = packageFolder.split(path.sep)
  const modules = parts.map((_, end) => path.join(path.sep, ...parts.slice(0, end + 1), 'node_modules'))
  const own = ['dist', '.next', 'public', 'prisma', 'package.json'].map((name) => path.join(packageFolder, name))
  return [...own, ...modules].filter(existsSync)
}
